    ! ---- Least squares ----

    ! Minimizes half the sum of the squares of m residuals, or of option loss. Without jacobian, by finite differences.
    recursive subroutine least_squares(self, m, x, residuals, status, jacobian, progress)
        class(armijo_solver), intent(inout), target :: self
        integer, intent(in) :: m
        real(c_double), intent(inout), contiguous :: x(:)
        procedure(armijo_residuals_fn) :: residuals
        integer, intent(out), optional :: status
        procedure(armijo_jacobian_fn), optional :: jacobian
        procedure(armijo_progress_fn), optional :: progress
        call run_fit(self, m, x, .false., residuals, status, jacobian, progress)
    end subroutine

    ! Goes on with such a run that ended or was loaded.
    recursive subroutine continue_least_squares(self, m, x, residuals, status, jacobian, progress)
        class(armijo_solver), intent(inout), target :: self
        integer, intent(in) :: m
        real(c_double), intent(inout), contiguous :: x(:)
        procedure(armijo_residuals_fn) :: residuals
        integer, intent(out), optional :: status
        procedure(armijo_jacobian_fn), optional :: jacobian
        procedure(armijo_progress_fn), optional :: progress
        call run_fit(self, m, x, .true., residuals, status, jacobian, progress)
    end subroutine

    recursive subroutine run_fit(self, m, x, resumes, residuals, status, jacobian, progress)
        class(armijo_solver), intent(inout), target :: self
        integer, intent(in) :: m
        real(c_double), intent(inout), contiguous :: x(:)
        logical, intent(in) :: resumes
        procedure(armijo_residuals_fn) :: residuals
        integer, intent(out), optional :: status
        procedure(armijo_jacobian_fn), optional :: jacobian
        procedure(armijo_progress_fn), optional :: progress
        type(callbacks), target :: given
        type(c_funptr) :: derivatives
        integer(c_int) :: code

        if (cannot_start(self, 'x', x, status)) return
        if (cannot_fit(self, m, residuals, jacobian, given, derivatives, status)) then
            code = c_withdraw(self%handle)
            return
        end if
        call hook(self, given, progress)
        if (resumes) then
            code = c_continue_least_squares(self%handle, count_of(m), x, c_funloc(call_residuals), derivatives, c_loc(given))
        else
            code = c_least_squares(self%handle, count_of(m), x, c_funloc(call_residuals), derivatives, c_loc(given))
        end if
        call unhook(self, given, code, status)
    end subroutine

    ! Puts both procedures in given, with room for the Jacobian.
    logical function cannot_fit(self, m, residuals, jacobian, given, derivatives, status)
        class(wrapper), intent(inout) :: self
        integer, intent(in) :: m
        procedure(armijo_residuals_fn) :: residuals
        procedure(armijo_jacobian_fn), optional :: jacobian
        type(callbacks), intent(inout) :: given
        type(c_funptr), intent(out) :: derivatives
        integer, intent(out), optional :: status
        integer :: failure
        character(len=60) :: why
        cannot_fit = m < 0 ! C would get 0, which a rank may have
        if (cannot_fit) then
            write (why, '(a, i0, a)') 'm is ', m, '; it must be the number of residuals'
            call refuse(self, why, status)
            return
        end if
        given%residuals => residuals
        derivatives = c_null_funptr
        failure = 0
        if (present(jacobian)) then
            given%jacobian => jacobian
            derivatives = c_funloc(call_jacobian)
            allocate (given%jac(m, self%size()), stat=failure)
        end if
        cannot_fit = failure /= 0
        if (cannot_fit) call refuse(self, 'out of memory for the Jacobian', status, armijo_out_of_memory)
    end function

    ! Answers armijo_need_residuals.
    subroutine tell_residuals(self, r, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in) :: r(:)
        integer, intent(out), optional :: status
        call tell_values(self, armijo_need_residuals, 'r', r, status)
    end subroutine

    ! Answers armijo_need_jacobian. jac is m by n.
    subroutine tell_jacobian(self, jac, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in) :: jac(:, :)
        integer, intent(out), optional :: status
        call tell_matrix(self, armijo_need_jacobian, jac, status)
    end subroutine

    integer(c_size_t) function residual_count(self)
        class(armijo_solver), intent(in) :: self
        integer(c_size_t) :: length
        residual_count = 0
        if (c_associated(c_array(self%handle, terminated('residuals'), length))) residual_count = length
    end function

    function best_residuals(self) result(values)
        class(armijo_solver), intent(in) :: self
        real(c_double), allocatable :: values(:)
        values = self%array('residuals')
    end function

    ! m by n. It has no entries where the run holds none at x.
    function best_jacobian(self) result(values)
        class(armijo_solver), intent(in) :: self
        real(c_double), allocatable :: values(:, :)
        real(c_double), pointer :: rows(:, :)
        type(c_ptr) :: source
        integer(c_size_t) :: length
        source = c_array(self%handle, terminated('jacobian'), length)
        if (c_associated(source)) then
            call c_f_pointer(source, rows, [self%size(), residual_count(self)])
            values = transpose(rows)
        else
            allocate (values(0, 0))
        end if
    end function
