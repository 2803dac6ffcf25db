! Propagated and robust errors against closed forms.
program derived
    use exact
    implicit none

    integer, parameter :: groups(6) = [70, 70, -3, 0, -3, 0]
    ! Each point's pull on the slope.
    real(dp), parameter :: pulls(6) = noise * (t - 2.5_dp) / 17.5_dp
    real(dp), parameter :: clustered = norm2([pulls(1) + pulls(2), pulls(3) + pulls(5), pulls(4) + pulls(6)])
    type(armijo_solver) :: fit, robust, solver
    real(dp) :: best(2) = [0.5_dp, 3.0_dp]
    integer :: status

    call fit%create(2)
    call robust%create(2)
    call solver%create(2)
    call fit%least_squares(6, best, residuals, jacobian=slopes)
    call a_band_and_the_correlation()
    call robust_errors()
    call ask_and_tell()
    call misuse()
    call fit%free()
    call robust%free()
    call solver%free()
    call finish(quiet=.false.)

contains

    subroutine a_band_and_the_correlation()
        real(dp), parameter :: between = -15 / sqrt(330.0_dp)
        real(dp) :: covariance(6, 6)
        integer :: i
        call check(size(solver%values()) + size(solver%value_covariance()) + size(solver%correlation()) == 0, 'nothing yet')
        call solver%propagate(fit, 6, band, status)
        call check_says(solver, status, armijo_ok, 'propagated')
        call check(near(solver%values(), 1 + 2 * t, 1e-8_dp), 'the line')
        call check(near(solver%value_errors(), band_errors, 1e-8_dp), 'its errors')
        covariance = solver%value_covariance()
        call check(near([(covariance(i, i), i=1, 6)], band_errors**2, 1e-8_dp), 'their covariance')
        call check(near([fit%correlation()], [1.0_dp, between, between, 1.0_dp], 1e-12_dp), 'the correlation')
        call check(abs(armijo_critical_value(level, fit%result('degrees_of_freedom')) - student) < 1e-10_dp, "Student's t")
        call check(abs(armijo_critical_value(level) - normal) < 1e-12_dp, 'the normal critical value')
    end subroutine

    subroutine robust_errors()
        real(dp) :: errors(2)
        call robust%sandwich(fit, 6, residuals)
        errors = robust%standard_errors()
        call check(abs(errors(2) - norm2(pulls)) < 1e-8_dp .and. same_bits(robust%x(), best), 'HC0')
        call robust%sandwich(fit, 6, residuals, status, groups)
        call check_says(robust, status, armijo_ok, '3 groups')
        call solver%propagate(robust, 1, slope)
        call check(near(solver%value_errors(), [clustered], 1e-8_dp), 'a clustered error, propagated')
    end subroutine

    subroutine answer(quantities)
        procedure(armijo_quantities_fn) :: quantities
        real(dp) :: x(2), values(6)
        integer :: request
        call solver%ask(request, x)
        call solver%tell(0.0_dp, x, status)
        call check_says(solver, status, armijo_bad_argument, 'takes tell_quantities')
        call solver%tell_quantities(x, status)
        call check_says(solver, status, armijo_bad_argument, 'values has 2 entries, but the run needs 6')
        do while (request == armijo_need_quantities)
            call quantities(x, values)
            call solver%tell_quantities(values)
            call solver%ask(request, x)
        end do
    end subroutine

    subroutine ask_and_tell()
        call solver%start_propagation(6, best, fit%covariance())
        call answer(band)
        call check(near(solver%value_errors(), band_errors, 1e-8_dp), 'a band by ask and tell')
        call solver%set('residuals', 6)
        call solver%start_sandwich(6, best, fit%result('f'), fit%covariance(), fit%array('covariance_axes'), groups)
        call answer(residuals)
        call check(same_bits([solver%covariance()], [robust%covariance()]), 'a sandwich by ask and tell')
    end subroutine

    subroutine misuse()
        type(armijo_solver) :: uncreated
        call solver%propagate(uncreated, 6, band, status)
        call check_says(solver, status, armijo_bad_argument, 'the fit is NULL')
        call uncreated%propagate(fit, 6, band, status)
        call check_says(uncreated, status, armijo_bad_argument, 'call create first')
        call solver%propagate(fit, -6, band, status)
        call check_says(solver, status, armijo_bad_argument, 'negative')
        call solver%sandwich(fit, 6, band, status)
        call check_says(solver, status, armijo_bad_argument, "the fit's f")
        call solver%sandwich(fit, 6, residuals, status, groups(:5))
        call check_says(solver, status, armijo_bad_argument, 'groups has 5 entries, but must have 6')
        call solver%start_propagation(6, t, fit%covariance(), status=status)
        call check_says(solver, status, armijo_bad_argument, 'x has 6 entries')
        call solver%start_propagation(6, best, reshape(t, [2, 3]), status=status)
        call check_says(solver, status, armijo_bad_argument, 'must be n by n')
        call solver%start_sandwich(6, best, 1.0_dp, fit%covariance(), best, status=status)
        call check_says(solver, status, armijo_bad_argument, 'axes has 2 entries, but must have 6')
    end subroutine
end program
