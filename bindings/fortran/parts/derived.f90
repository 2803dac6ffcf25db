    ! ---- Derived quantities and robust errors ----
    !
    ! The fit is a solver whose run has ended with a covariance. It is left as it is, and self gets the results.

    ! The errors of m functions of the parameters.
    recursive subroutine propagate(self, fit, m, quantities, status)
        class(armijo_solver), intent(inout), target :: self
        type(armijo_solver), intent(in) :: fit
        integer, intent(in) :: m
        procedure(armijo_quantities_fn) :: quantities
        integer, intent(out), optional :: status
        type(callbacks), target :: given
        integer(c_int) :: code
        given%residuals => quantities
        code = c_propagate(self%handle, fit%handle, int(m, c_size_t), c_funloc(call_residuals), c_loc(given))
        call settle(self, code, status)
    end subroutine

    ! Makes self a copy of the fit with robust errors. Terms with the same number in groups are a cluster.
    recursive subroutine sandwich(self, fit, m, terms, status, groups)
        class(armijo_solver), intent(inout), target :: self
        type(armijo_solver), intent(in) :: fit
        integer, intent(in) :: m
        procedure(armijo_quantities_fn) :: terms
        integer, intent(out), optional :: status
        integer, intent(in), optional :: groups(:)
        type(callbacks), target :: given
        integer(c_size_t), allocatable, target :: labels(:)
        integer(c_int) :: code
        if (bad_groups(self, m, groups, labels, status)) return
        given%residuals => terms
        code = c_sandwich(self%handle, fit%handle, int(m, c_size_t), c_funloc(call_residuals), labels_address(labels), c_loc(given))
        call settle(self, code, status)
    end subroutine

    ! The same two through ask and tell. axes is the fit's array('covariance_axes').
    subroutine start_propagation(self, m, x, covariance, axes, status)
        class(armijo_solver), intent(inout) :: self
        integer, intent(in) :: m
        real(c_double), intent(in), contiguous :: x(:), covariance(:, :)
        real(c_double), intent(in), contiguous, target, optional :: axes(:)
        integer, intent(out), optional :: status
        if (fit_misfits(self, x, covariance, axes, status)) return
        call settle(self, c_start_propagation(self%handle, int(m, c_size_t), x, covariance, address(axes)), status)
    end subroutine

    subroutine start_sandwich(self, m, x, f, covariance, axes, groups, status)
        class(armijo_solver), intent(inout) :: self
        integer, intent(in) :: m
        real(c_double), intent(in), contiguous :: x(:), covariance(:, :)
        real(c_double), intent(in) :: f
        real(c_double), intent(in), contiguous, target, optional :: axes(:)
        integer, intent(in), optional :: groups(:)
        integer, intent(out), optional :: status
        integer(c_size_t), allocatable, target :: labels(:)
        integer(c_int) :: code
        if (fit_misfits(self, x, covariance, axes, status)) return
        if (bad_groups(self, m, groups, labels, status)) return
        code = c_start_sandwich(self%handle, int(m, c_size_t), x, f, covariance, address(axes), labels_address(labels))
        call settle(self, code, status)
    end subroutine

    logical function fit_misfits(self, x, covariance, axes, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in) :: x(:), covariance(:, :)
        real(c_double), intent(in), optional :: axes(:)
        integer, intent(out), optional :: status
        integer(c_size_t) :: n
        n = self%size()
        fit_misfits = misfits(self, 'x', x, status)
        if (fit_misfits) return
        fit_misfits = any(shape(covariance, c_size_t) /= n)
        if (fit_misfits) then
            call refuse(self, 'the covariance must be n by n, and n is ' // decimal(n), status)
        else if (present(axes)) then
            fit_misfits = miscounts(self, 'axes', size(axes, kind=c_size_t), n * (n + 1), status)
        end if
    end function

    ! Otherwise it makes C's labels, of which there are none without groups.
    logical function bad_groups(self, m, groups, labels, status)
        class(armijo_solver), intent(inout) :: self
        integer, intent(in) :: m
        integer, intent(in), optional :: groups(:)
        integer(c_size_t), allocatable, intent(out) :: labels(:)
        integer, intent(out), optional :: status
        bad_groups = .false.
        if (present(groups)) then
            bad_groups = miscounts(self, 'groups', size(groups, kind=c_size_t), int(m, c_size_t), status)
            labels = int(groups, c_size_t)
        else
            allocate (labels(0))
        end if
    end function

    type(c_ptr) function labels_address(labels)
        integer(c_size_t), intent(in), target :: labels(:)
        labels_address = c_null_ptr
        if (size(labels, kind=c_size_t) > 0) labels_address = c_loc(labels(1))
    end function

    ! Answers armijo_need_quantities.
    subroutine tell_quantities(self, values, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in) :: values(:)
        integer, intent(out), optional :: status
        call tell_values(self, armijo_need_quantities, 'values', values, status)
    end subroutine

    ! These three have entries only after a propagation, and the last only up to m = 2000.
    function derived_values(self) result(values)
        class(armijo_solver), intent(in) :: self
        real(c_double), allocatable :: values(:)
        values = self%array('values')
    end function

    function value_errors(self) result(values)
        class(armijo_solver), intent(in) :: self
        real(c_double), allocatable :: values(:)
        values = self%array('value_errors')
    end function

    function value_covariance(self) result(values)
        class(armijo_solver), intent(in) :: self
        real(c_double), allocatable :: values(:, :)
        integer(c_size_t) :: m, length
        m = size(self%values(), kind=c_size_t)
        call copy_matrix(c_array(self%handle, terminated('value_covariance'), length), m, values)
    end function

    ! The standard errors on each side of an interval: Student's t for an estimated noise, and otherwise normal.
    real(c_double) function armijo_critical_value(level, degrees_of_freedom)
        real(c_double), intent(in) :: level
        real(c_double), intent(in), optional :: degrees_of_freedom
        real(c_double) :: freedom
        freedom = huge(freedom)
        if (present(degrees_of_freedom)) freedom = degrees_of_freedom
        armijo_critical_value = c_critical_value(level, freedom)
    end function
