    ! ---- Checkpoints ----

    subroutine save_file(self, path, status)
        class(armijo_solver), intent(inout) :: self
        character(len=*), intent(in) :: path
        integer, intent(out), optional :: status
        call settle(self, c_save(self%handle, terminated(path)), status)
    end subroutine

    subroutine load_file(self, path, status)
        class(armijo_solver), intent(inout) :: self
        character(len=*), intent(in) :: path
        integer, intent(out), optional :: status
        call settle(self, c_load(self%handle, terminated(path)), status)
    end subroutine

    subroutine save_bytes(self, bytes, status)
        class(armijo_solver), intent(inout) :: self
        integer(c_int8_t), allocatable, target, intent(out) :: bytes(:)
        integer, intent(out), optional :: status
        integer(c_size_t) :: length, written
        integer(c_int) :: code
        integer :: failure
        code = c_save_bytes(self%handle, c_null_ptr, 0_c_size_t, length)
        if (code == armijo_ok) then
            allocate (bytes(length), stat=failure)
            if (failure /= 0) then
                call refuse(self, 'out of memory for the bytes of the checkpoint', status, armijo_out_of_memory)
                return
            end if
            code = c_save_bytes(self%handle, c_loc(bytes), length, written)
        end if
        call settle(self, code, status)
    end subroutine

    subroutine load_bytes(self, bytes, status)
        class(armijo_solver), intent(inout) :: self
        integer(c_int8_t), intent(in), contiguous :: bytes(:)
        integer, intent(out), optional :: status
        call settle(self, c_load_bytes(self%handle, bytes, size(bytes, kind=c_size_t)), status)
    end subroutine
