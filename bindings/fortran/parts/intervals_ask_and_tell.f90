    ! ---- A search for intervals through ask and tell ----

    subroutine intervals_start(self, x, level, parameters, status)
        class(armijo_intervals), intent(inout) :: self
        real(c_double), intent(in), contiguous :: x(:)
        real(c_double), intent(in) :: level
        integer, intent(in), optional :: parameters(:)
        integer, intent(out), optional :: status
        integer(c_size_t), allocatable, target :: chosen(:)
        if (cannot_search(self, x, parameters, chosen, status)) return
        call settle(self, c_intervals_start(self%handle, x, level, size(chosen, kind=c_size_t) - 1, c_loc(chosen)), status)
    end subroutine

    ! x is set to the point of the request, and is left alone at armijo_done.
    subroutine intervals_ask(self, request, x, status)
        class(armijo_intervals), intent(inout) :: self
        integer, intent(out) :: request
        real(c_double), intent(inout) :: x(:)
        integer, intent(out), optional :: status
        type(c_ptr) :: point, room
        request = armijo_done
        if (misfits(self, 'x', x, status)) return
        request = c_intervals_ask(self%handle, point, room)
        if (request /= armijo_done) call copy_values(point, x)
    end subroutine

    subroutine intervals_tell(self, f, vector, status)
        class(armijo_intervals), intent(inout) :: self
        real(c_double), intent(in) :: f
        real(c_double), intent(in), contiguous, target, optional :: vector(:)
        integer, intent(out), optional :: status
        if (cannot_tell(self, vector, status)) return
        call settle(self, c_intervals_tell(self%handle, f, address(vector)), status)
    end subroutine

    ! These six answer the same requests as those of a solver.
    subroutine intervals_tell_residuals(self, r, status)
        class(armijo_intervals), intent(inout) :: self
        real(c_double), intent(in) :: r(:)
        integer, intent(out), optional :: status
        call tell_values(self, armijo_need_residuals, 'r', r, status)
    end subroutine

    subroutine intervals_tell_jacobian(self, jac, status)
        class(armijo_intervals), intent(inout) :: self
        real(c_double), intent(in) :: jac(:, :)
        integer, intent(out), optional :: status
        call tell_matrix(self, armijo_need_jacobian, jac, status)
    end subroutine

    subroutine intervals_tell_constraints(self, c, status)
        class(armijo_intervals), intent(inout) :: self
        real(c_double), intent(in) :: c(:)
        integer, intent(out), optional :: status
        call tell_values(self, armijo_need_constraints, 'c', c, status)
    end subroutine

    subroutine intervals_tell_dense_rows(self, jac, status)
        class(armijo_intervals), intent(inout) :: self
        real(c_double), intent(in) :: jac(:, :)
        integer, intent(out), optional :: status
        call tell_matrix(self, armijo_need_constraint_jacobian, jac, status)
    end subroutine

    subroutine intervals_tell_sparse_rows(self, entries, status)
        class(armijo_intervals), intent(inout) :: self
        real(c_double), intent(in) :: entries(:)
        integer, intent(out), optional :: status
        call tell_values(self, armijo_need_constraint_jacobian, 'the Jacobian', entries, status)
    end subroutine

    subroutine intervals_tell_quantities(self, values, status)
        class(armijo_intervals), intent(inout) :: self
        real(c_double), intent(in) :: values(:)
        integer, intent(out), optional :: status
        call tell_values(self, armijo_need_quantities, 'values', values, status)
    end subroutine

    integer function intervals_pending(self)
        class(armijo_intervals), intent(in) :: self
        intervals_pending = int(min(c_intervals_pending(self%handle), int(huge(intervals_pending), c_size_t)))
    end function

    subroutine intervals_pending_point(self, k, x, status)
        class(armijo_intervals), intent(inout) :: self
        integer, intent(in) :: k
        real(c_double), intent(inout), contiguous :: x(:)
        integer, intent(out), optional :: status
        if (misfits(self, 'x', x, status)) return
        if (not_pending(self, k, status)) return
        call settle(self, c_intervals_pending_point(self%handle, int(k, c_size_t) - 1, x), status)
    end subroutine
