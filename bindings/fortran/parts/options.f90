    ! Computing it would set off a trap.
    real(c_double), parameter :: infinity = transfer(shiftl(2047_c_int64_t, 52), 1.0_c_double)

contains

    ! ---- Options ----

    subroutine set_real(self, option, value, status)
        class(armijo_solver), intent(inout) :: self
        character(len=*), intent(in) :: option
        real(c_double), intent(in) :: value
        integer, intent(out), optional :: status
        call settle(self, c_set_number(self%handle, terminated(option), value), status)
    end subroutine

    subroutine set_single(self, option, value, status)
        class(armijo_solver), intent(inout) :: self
        character(len=*), intent(in) :: option
        real(c_float), intent(in) :: value
        integer, intent(out), optional :: status
        call self%set(option, real(value, c_double), status)
    end subroutine

    subroutine set_integer(self, option, value, status)
        class(armijo_solver), intent(inout) :: self
        character(len=*), intent(in) :: option
        integer, intent(in) :: value
        integer, intent(out), optional :: status
        call self%set(option, real(value, c_double), status)
    end subroutine

    subroutine set_logical(self, option, value, status)
        class(armijo_solver), intent(inout) :: self
        character(len=*), intent(in) :: option
        logical, intent(in) :: value
        integer, intent(out), optional :: status
        call self%set(option, merge(1, 0, value), status)
    end subroutine

    subroutine set_text(self, option, value, status)
        class(armijo_solver), intent(inout) :: self
        character(len=*), intent(in) :: option
        character(len=*), intent(in) :: value
        integer, intent(out), optional :: status
        character(kind=c_char), target :: letters(len_trim(value) + 1)
        letters = transfer(terminated(value), letters)
        call settle(self, c_set_text(self%handle, terminated(option), c_loc(letters)), status)
    end subroutine

    subroutine set_vector(self, option, value, status)
        class(armijo_solver), intent(inout) :: self
        character(len=*), intent(in) :: option
        real(c_double), intent(in), contiguous, target :: value(:)
        integer, intent(out), optional :: status
        if (misfits(self, 'option ' // trim(option), value, status)) return
        call settle(self, c_set_vector(self%handle, terminated(option), address(value)), status)
    end subroutine

    ! Restores the default.
    subroutine unset(self, option, status)
        class(armijo_solver), intent(inout) :: self
        character(len=*), intent(in) :: option
        integer, intent(out), optional :: status
        call settle(self, c_set_text(self%handle, terminated(option), c_null_ptr), status)
    end subroutine

    ! nbd says which bounds count, as for setulb: 0 neither, 1 the lower, 2 both, 3 the upper.
    subroutine set_bounds(self, lower, upper, nbd, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in), contiguous, target, optional :: lower(:), upper(:)
        integer, intent(in), optional :: nbd(:)
        integer, intent(out), optional :: status
        real(c_double), allocatable, target :: low(:), high(:)
        if (misfits(self, 'lower', lower, status)) return
        if (misfits(self, 'upper', upper, status)) return
        if (.not. present(nbd)) then
            call settle(self, c_set_bounds(self%handle, address(lower), address(upper)), status)
        else if (.not. (present(lower) .and. present(upper))) then
            call refuse(self, 'nbd needs both lower and upper', status)
        else if (size(nbd, kind=c_size_t) /= size(lower, kind=c_size_t) .or. any(nbd < 0 .or. nbd > 3)) then
            call refuse(self, 'nbd must have n entries, each 0, 1, 2 or 3', status)
        else
            ! Without any bound, the run is spared the projections.
            if (any(nbd == 1 .or. nbd == 2)) low = merge(lower, -infinity, nbd == 1 .or. nbd == 2)
            if (any(nbd >= 2)) high = merge(upper, infinity, nbd >= 2)
            call settle(self, c_set_bounds(self%handle, address(low), address(high)), status)
        end if
    end subroutine

    real(c_double) function get_number(self, option)
        class(armijo_solver), intent(in) :: self
        character(len=*), intent(in) :: option
        get_number = c_get_number(self%handle, terminated(option))
    end function

    function get_text(self, option) result(text)
        class(armijo_solver), intent(in) :: self
        character(len=*), intent(in) :: option
        character(len=:), allocatable :: text
        call copy_text(c_get_text(self%handle, terminated(option)), text)
    end function
