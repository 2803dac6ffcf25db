! The residuals of a round, which are in a module so that they can reach the problems.
module rounds_of_fits
    use support
    implicit none

    integer, parameter :: m = 6, k = 3
    real(dp), parameter :: t(m) = [0, 1, 2, 3, 4, 5], y(m) = [503, 331, 252, 205, 168, 143]
    real(dp), parameter :: starts(2, k) = reshape([400.0_dp, 0.4_dp, 450.0_dp, 0.6_dp, 600.0_dp, 0.5_dp], [2, k])
    type(armijo_many) :: batch
    ! The problems that lack their last point, are refused, and stop the run.
    integer :: short = 0, refused = 0, stop_at = 0

contains

    subroutine lone_residuals(p, r)
        real(dp), intent(in) :: p(:)
        real(dp), intent(out) :: r(:)
        r = p(1) / (1 + p(2) * t(:size(r))) - y(:size(r))
    end subroutine

    subroutine lone_jacobian(p, jac)
        real(dp), intent(in) :: p(:)
        real(dp), intent(out) :: jac(:, :)
        jac(:, 1) = 1 / (1 + p(2) * t(:size(jac, 1)))
        jac(:, 2) = -p(1) * t(:size(jac, 1)) * jac(:, 1)**2
    end subroutine

    subroutine residuals(problems, x, r)
        integer, intent(in) :: problems(:)
        real(dp), intent(in) :: x(:, :)
        real(dp), intent(out) :: r(:, :)
        integer :: j
        if (any(problems == stop_at)) call batch%stop()
        if (any(problems == refused)) call batch%refuse(refused, 'a dead pixel')
        do j = 1, size(problems)
            call lone_residuals(x(:, j), r(:, j))
            if (problems(j) == short) r(m, j) = armijo_missing
        end do
    end subroutine

    subroutine jacobians(problems, x, jac)
        integer, intent(in) :: problems(:)
        real(dp), intent(in) :: x(:, :)
        real(dp), intent(out) :: jac(:, :, :)
        integer :: j
        do j = 1, size(problems)
            call lone_jacobian(x(:, j), jac(:, :, j))
        end do
    end subroutine

    subroutine values(problems, x, f)
        integer, intent(in) :: problems(:)
        real(dp), intent(in) :: x(:, :)
        real(dp), intent(out) :: f(:)
        f = problems + sum(x**2, 1)
    end subroutine
end module

program many_fits
    use rounds_of_fits
    implicit none

    type(armijo_solver) :: solver
    real(dp) :: x(2, k)
    integer :: status

    call solver%create(2)
    call bits_of_a_lone_fit()
    call a_refusal_or_a_stop_keeps_the_others()
    call a_loop_of_ones_own()
    call misuse()
    call batch%free()
    call solver%free()
    call finish(.false.)

contains

    subroutine says(wanted, part)
        integer, intent(in) :: wanted
        character(len=*), intent(in) :: part
        call check_text(batch%message(), status == wanted, part)
    end subroutine

    subroutine check_as_alone(i, exact)
        integer, intent(in) :: i
        logical, intent(in) :: exact
        real(dp) :: one(2), found(2, k), r(m, k), covariance(2, 2, k), freedom(k)
        integer :: points
        points = merge(m - 1, m, i == short)
        one = starts(:, i)
        call solver%create(2)
        if (exact) call solver%least_squares(points, one, lone_residuals, jacobian=lone_jacobian)
        if (.not. exact) call solver%least_squares(points, one, lone_residuals)
        found = batch%x()
        r = batch%residuals()
        covariance = batch%covariance()
        freedom = batch%result('degrees_of_freedom')
        call check(same_bits([found(:, i), r(:points, i), covariance(:, :, i)], [one, solver%residuals(), solver%covariance()]), &
                   'the bits of a fit')
        call check(nint(freedom(i)) == points - 2, 'its degrees of freedom')
        call check(batch%problem_message(i) == solver%message(), 'its message')
        call solver%create(2)
    end subroutine

    subroutine bits_of_a_lone_fit()
        integer :: i, variant
        call batch%create(solver, k)
        call batch%keep_residuals(.true.)
        short = 2
        do variant = 1, 2
            x = starts
            if (variant == 1) call batch%least_squares(m, x, residuals, status, jacobians)
            if (variant == 2) call batch%least_squares(m, x, residuals, status)
            call says(armijo_ok, '3 of 3')
            call check(same_bits([batch%x()], [x]), 'x holds the results')
            do i = 1, k
                call check_as_alone(i, variant == 1)
            end do
        end do
        short = 0
        call check(size(batch%result('residuals')) == 0, 'the residuals are no single number')
        call batch%keep_residuals(.false.)
        call batch%least_squares(m, x, residuals)
        call check(size(batch%residuals()) == 0, 'no residuals unless they are kept')
    end subroutine

    subroutine a_refusal_or_a_stop_keeps_the_others()
        call batch%create(solver, k)
        call batch%keep_residuals(.true.)
        call batch%set_window(1)
        x = starts
        refused = 1
        stop_at = 3
        call batch%least_squares(m, x, residuals, status, jacobians)
        refused = 0
        stop_at = 0
        call says(armijo_stopped, '1 of 3')
        call check(all(batch%statuses() == [armijo_bad_argument, armijo_converged, armijo_stopped]), 'the statuses')
        call check(batch%problem_message(1) == 'a dead pixel', 'the reason of a refusal')
        call check_as_alone(2, .true.)
    end subroutine

    subroutine a_loop_of_ones_own()
        integer, allocatable :: problems(:)
        real(dp), allocatable :: points(:, :), r(:, :), jac(:, :, :)
        call solver%set('residuals', m)
        call batch%create(solver, k)
        call batch%keep_residuals(.true.)
        call batch%start(starts, .true.)
        do while (batch%pending() > 0)
            call batch%ask(problems, points)
            allocate (r(m, size(problems)), jac(m, 2, size(problems)))
            call residuals(problems, points, r)
            if (batch%wants_jacobians()) call jacobians(problems, points, jac)
            call batch%tell_residuals(r, jac)
            deallocate (r, jac)
        end do
        call check_as_alone(3, .true.)
    end subroutine

    subroutine misuse()
        real(dp) :: r(m, k), jac(m, 2, k)
        r = 1
        jac = 1
        call batch%create(solver, k)
        call batch%least_squares(-1, x, residuals, status)
        call says(armijo_bad_argument, 'm is 0')
        call batch%least_squares(m, x(:, :2), residuals, status)
        call says(armijo_bad_argument, 'x is 2 by 2, but must be 2 by 3')
        call batch%start(starts, .true.)
        call batch%least_squares(m, x, residuals, status)
        call says(armijo_out_of_order, 'during a run')
        call batch%tell_residuals(r, jac, status)
        call says(armijo_out_of_order, 'so call tell')
        call batch%refuse(0, 'none', status)
        call says(armijo_bad_argument, 'problem 0 was refused, and there are 3')
        call batch%stop()
        call batch%least_squares(m, x, residuals)
        call batch%minimize(x, values, status)
        call says(armijo_bad_option, 'are fits')

        call solver%set('residuals', m)
        call batch%create(solver, k)
        call batch%minimize(x, values, status)
        call says(armijo_bad_option, 'are fits')
        call batch%tell_residuals(r, jac, status)
        call says(armijo_out_of_order, 'no round')
        call batch%start(starts, .true.)
        call batch%tell(r(1, :), starts, status)
        call says(armijo_out_of_order, 'so call tell_residuals')
        call batch%tell_residuals(r(2:, :), jac, status)
        call says(armijo_bad_argument, 'r is 5 by 3, but must be 6 by 3')
        call batch%tell_residuals(r, jac(:, :1, :), status)
        call says(armijo_bad_argument, 'jac is 6 by 1 by 3, but must be 6 by 2 by 3')
        call batch%tell_residuals(r, status=status)
        call says(armijo_bad_argument, 'needs jac')
    end subroutine
end program
