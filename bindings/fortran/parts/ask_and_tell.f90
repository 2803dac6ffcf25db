    ! ---- Ask and tell ----

    subroutine start(self, x, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in), contiguous :: x(:)
        integer, intent(out), optional :: status
        if (cannot_start(self, 'x', x, status)) return
        call settle(self, c_start(self%handle, x), status)
    end subroutine

    ! x is set to the point of the request, and is left alone at armijo_done.
    subroutine ask(self, request, x, status)
        class(armijo_solver), intent(inout) :: self
        integer, intent(out) :: request
        real(c_double), intent(inout) :: x(:)
        integer, intent(out), optional :: status
        type(c_ptr) :: point, room
        request = armijo_done
        if (misfits(self, 'x', x, status)) return
        request = c_ask(self%handle, point, room)
        if (request /= armijo_done) call copy_values(point, x)
    end subroutine

    subroutine tell(self, f, vector, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in) :: f
        real(c_double), intent(in), contiguous, target, optional :: vector(:)
        integer, intent(out), optional :: status
        if (cannot_tell(self, vector, status)) return
        call settle(self, c_tell(self%handle, f, address(vector)), status)
    end subroutine

    ! How many requests, from the open one on, can be evaluated together.
    integer function pending(self)
        class(armijo_solver), intent(in) :: self
        pending = int(min(c_pending(self%handle), int(huge(pending), c_size_t)))
    end function

    ! k counts from 1, which is the open request.
    subroutine pending_point(self, k, x, status)
        class(armijo_solver), intent(inout) :: self
        integer, intent(in) :: k
        real(c_double), intent(inout), contiguous :: x(:)
        integer, intent(out), optional :: status
        if (misfits(self, 'x', x, status)) return
        if (not_pending(self, k, status)) return
        call settle(self, c_pending_point(self%handle, int(k, c_size_t) - 1, x), status)
    end subroutine

    ! self is intent(in), so that a progress procedure can stop the solver that it is given.
    subroutine stop_run(self, status)
        class(armijo_solver), intent(in) :: self
        integer, intent(out), optional :: status
        type(armijo_solver) :: same
        same%handle = self%handle
        call settle(same, c_stop(self%handle), status)
    end subroutine

    subroutine resume(self, status)
        class(armijo_solver), intent(inout) :: self
        integer, intent(out), optional :: status
        call settle(self, c_resume(self%handle), status)
    end subroutine

    function display(self) result(text)
        class(armijo_solver), intent(in) :: self
        character(len=:), allocatable :: text
        call copy_text(c_display(self%handle), text)
    end function
