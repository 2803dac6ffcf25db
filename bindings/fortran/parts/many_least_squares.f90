    ! ---- Many fits by least squares ----

    ! Each has m residuals. Without jacobian, by finite differences. x is n by k: the starts, and then the results.
    recursive subroutine many_least_squares(self, m, x, residuals, status, jacobian)
        class(armijo_many), intent(inout), target :: self
        integer, intent(in) :: m
        real(c_double), intent(inout), contiguous :: x(:, :)
        procedure(armijo_many_residuals_fn) :: residuals
        integer, intent(out), optional :: status
        procedure(armijo_many_jacobian_fn), optional :: jacobian
        type(many_callbacks), target :: given
        integer(c_int) :: code
        if (misshapen(self, 'x', x, self%k, status)) return
        given%handle = self%handle
        given%m = count_of(m)
        given%residuals => residuals
        if (present(jacobian)) given%jacobian => jacobian
        if (self%get_status() /= armijo_running) self%round = c_round()
        code = c_many_least_squares(self%handle, given%m, x, c_funloc(call_round_of_fits), &
                                    merge(1_c_int, 0_c_int, present(jacobian)), c_loc(given))
        call conclude_many(self, x, code, status)
    end subroutine

    ! Says whether the results hold the residuals, which are as large as the data. At first they do not.
    subroutine many_keep_residuals(self, keep, status)
        class(armijo_many), intent(inout) :: self
        logical, intent(in) :: keep
        integer, intent(out), optional :: status
        call settle(self, c_many_keep_residuals(self%handle, merge(1_c_int, 0_c_int, keep)), status)
    end subroutine

    ! Ends one problem with armijo_bad_argument and this message, for a fault in its data. Call it at any time in a run.
    subroutine many_refuse(self, problem, why, status)
        class(armijo_many), intent(inout) :: self
        integer, intent(in) :: problem
        character(len=*), intent(in) :: why
        integer, intent(out), optional :: status
        character(len=80) :: complaint
        if (problem < 1 .or. problem > self%k) then
            write (complaint, '(a, i0, a, i0)') 'problem ', problem, ' was refused, and there are ', self%k
            call refuse(self, complaint, status)
        else
            call settle(self, c_many_refuse(self%handle, int(problem - 1, c_size_t), terminated(why)), status)
        end if
    end subroutine

    ! Whether the open round does. Even in a run that was started with them, it may not.
    logical function many_wants_jacobians(self)
        class(armijo_many), intent(in) :: self
        many_wants_jacobians = .false.
        if (self%pending() > 0) many_wants_jacobians = c_associated(self%round%g)
        if (c_many_residual_count(self%handle) == 0) many_wants_jacobians = .false.
    end function

    ! Answers a round under option residuals. r is m by its columns, and jac m by n by those.
    subroutine many_tell_residuals(self, r, jac, status)
        class(armijo_many), intent(inout) :: self
        real(c_double), intent(in) :: r(:, :)
        real(c_double), intent(in), optional :: jac(:, :, :)
        integer, intent(out), optional :: status
        character(len=:), allocatable :: why
        integer(c_size_t) :: m
        m = c_many_residual_count(self%handle)
        why = wrong_shape('r', shape(r, c_size_t), [m, self%round%count])
        if (present(jac) .and. why == '') why = wrong_shape('jac', shape(jac, c_size_t), [m, self%n, self%round%count])
        if (self%pending() == 0) then
            call refuse(self, 'tell_residuals was called while no round was open', status, armijo_out_of_order)
        else if (m == 0) then
            call refuse(self, 'these problems were created without option residuals, so call tell', status, armijo_out_of_order)
        else if (why /= '') then
            call refuse(self, why, status)
        else if (c_associated(self%round%g) .and. .not. present(jac)) then
            call refuse(self, 'the round wants Jacobians, so tell_residuals needs jac', status)
        else
            call write_round_of_fits(self%round, r, jac)
            call settle(self, c_many_tell(self%handle, self%round), status)
        end if
    end subroutine

    ! m by k, with NaN for those that were missing. It has no entries unless they were to be kept.
    function many_residuals(self) result(values)
        class(armijo_many), intent(in) :: self
        real(c_double), allocatable :: values(:, :)
        values = columns_of(self, 'residuals', c_many_residual_count(self%handle))
    end function
