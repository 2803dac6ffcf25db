    ! ---- The Hessian at a point ----

    ! Without grad, from values of f.
    recursive subroutine measure_hessian(self, x, f, status, grad)
        class(armijo_solver), intent(inout), target :: self
        real(c_double), intent(in), contiguous :: x(:)
        procedure(armijo_value_fn) :: f
        integer, intent(out), optional :: status
        procedure(armijo_gradient_fn), optional :: grad
        type(callbacks), target :: given
        type(c_funptr) :: gradient
        integer(c_int) :: code
        if (cannot_start(self, 'x', x, status)) return
        given%f => f
        gradient = c_null_funptr
        if (present(grad)) then
            given%grad => grad
            gradient = c_funloc(call_gradient)
        end if
        code = c_measure_hessian(self%handle, x, c_funloc(call_value), gradient, c_loc(given))
        call settle(self, code, status)
    end subroutine

    recursive subroutine measure_hessian_fused(self, x, fg, status)
        class(armijo_solver), intent(inout), target :: self
        real(c_double), intent(in), contiguous :: x(:)
        procedure(armijo_fused_fn) :: fg
        integer, intent(out), optional :: status
        type(callbacks), target :: given
        integer(c_int) :: code
        if (cannot_start(self, 'x', x, status)) return
        given%fg => fg
        code = c_measure_hessian_fused(self%handle, x, c_funloc(call_fused), c_loc(given))
        call settle(self, code, status)
    end subroutine

    subroutine start_hessian(self, x, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in), contiguous :: x(:)
        integer, intent(out), optional :: status
        if (cannot_start(self, 'x', x, status)) return
        call settle(self, c_start_hessian(self%handle, x), status)
    end subroutine

    ! It has entries only after one of those three.
    function hessian(self) result(values)
        class(armijo_solver), intent(in) :: self
        real(c_double), allocatable :: values(:, :)
        call copy_matrix(c_hessian(self%handle), self%size(), values)
    end function
