    ! ---- Checking a gradient. The verdict is a status, so that is not optional. ----

    recursive subroutine check_gradient(self, x, f, grad, status, worst_entries)
        class(armijo_solver), intent(inout), target :: self
        real(c_double), intent(in), contiguous :: x(:)
        procedure(armijo_value_fn) :: f
        procedure(armijo_gradient_fn) :: grad
        integer, intent(out) :: status
        integer, intent(in), optional :: worst_entries
        type(callbacks), target :: given
        if (cannot_start(self, 'x', x, status)) return
        given%f => f
        given%grad => grad
        status = c_check_gradient(self%handle, x, count_of(worst_entries), c_funloc(call_value), &
                                  c_funloc(call_gradient), c_loc(given))
    end subroutine

    recursive subroutine check_gradient_fused(self, x, fg, status, worst_entries)
        class(armijo_solver), intent(inout), target :: self
        real(c_double), intent(in), contiguous :: x(:)
        procedure(armijo_fused_fn) :: fg
        integer, intent(out) :: status
        integer, intent(in), optional :: worst_entries
        type(callbacks), target :: given
        if (cannot_start(self, 'x', x, status)) return
        given%fg => fg
        status = c_check_gradient_fused(self%handle, x, count_of(worst_entries), c_funloc(call_fused), c_loc(given))
    end subroutine

    subroutine start_check(self, x, worst_entries, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in), contiguous :: x(:)
        integer, intent(in), optional :: worst_entries
        integer, intent(out), optional :: status
        if (cannot_start(self, 'x', x, status)) return
        call settle(self, c_start_check(self%handle, x, count_of(worst_entries)), status)
    end subroutine

    ! position and index count from 1. After the end of the list, index is 0.
    subroutine worst_entry(self, position, index, given, measured)
        class(armijo_solver), intent(in) :: self
        integer, intent(in) :: position
        integer, intent(out) :: index
        real(c_double), intent(out) :: given, measured
        integer(c_size_t) :: from_zero
        index = 0
        if (c_worst_entry(self%handle, int(position, c_size_t) - 1, from_zero, given, measured) /= 0) index = int(from_zero) + 1
    end subroutine
