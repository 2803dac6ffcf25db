    abstract interface
        ! As in armijo.h. armijo_mpi.f90 makes one from a communicator.
        integer(c_int) function armijo_reduction_fn(values, count, maxima, user) bind(c)
            import
            integer(c_size_t), value :: count, maxima
            real(c_double), intent(inout) :: values(count)
            type(c_ptr), value :: user
        end function
    end interface

contains

    ! ---- x split over processes ----

    ! Without reduce, it removes the reduction.
    subroutine set_reduction(self, reduce, user, status)
        class(armijo_solver), intent(inout) :: self
        procedure(armijo_reduction_fn), optional :: reduce
        type(c_ptr), intent(in), optional :: user
        integer, intent(out), optional :: status
        type(c_funptr) :: reduction
        type(c_ptr) :: passed
        reduction = c_null_funptr
        passed = c_null_ptr
        if (present(reduce)) reduction = c_funloc(reduce)
        if (present(user)) passed = user
        call settle(self, c_set_reduction(self%handle, reduction, passed), status)
    end subroutine

    subroutine refuse_reduction(self, why, status)
        class(armijo_solver), intent(inout) :: self
        character(len=*), intent(in) :: why
        integer, intent(out), optional :: status
        call settle(self, c_refuse_reduction(self%handle, terminated(why)), status)
    end subroutine

    subroutine withdraw(self, status)
        class(armijo_solver), intent(inout) :: self
        integer, intent(out), optional :: status
        call settle(self, c_withdraw(self%handle), status)
    end subroutine
