! The objectives of a round, which are in a module so that one can reach the problems to stop them.
module rounds
    use support
    implicit none

    type(armijo_many) :: batch
    integer :: stop_at = 0

contains

    subroutine values(problems, x, f)
        integer, intent(in) :: problems(:)
        real(dp), intent(in) :: x(:, :)
        real(dp), intent(out) :: f(:)
        integer :: j
        if (any(problems == stop_at)) call batch%stop()
        do j = 1, size(problems)
            call rosenbrock_value(x(:, j), f(j))
        end do
    end subroutine

    subroutine both(problems, x, f, g)
        integer, intent(in) :: problems(:)
        real(dp), intent(in) :: x(:, :)
        real(dp), intent(out) :: f(:), g(:, :)
        integer :: j
        call values(problems, x, f)
        do j = 1, size(problems)
            call rosenbrock_gradient(x(:, j), g(:, j))
        end do
    end subroutine
end module

program many
    use rounds
    implicit none

    integer, parameter :: k = 3
    real(dp), parameter :: starts(n, k) = reshape([start, start / 2, start + 2], [n, k])
    type(armijo_solver) :: solver
    real(dp) :: x(n, k)
    integer :: status

    call solver%create(n)
    call bits_of_a_single_run(.true.)
    call bits_of_a_single_run(.false.)
    call a_stop_keeps_the_finished_columns()
    call a_loop_of_ones_own()
    call misuse()
    call solver%free()
    call finish(.false.)

contains

    subroutine says(wanted, part)
        integer, intent(in) :: wanted
        character(len=*), intent(in) :: part
        character(len=:), allocatable :: text
        text = batch%message()
        call check(status == wanted .and. index(text, part) > 0, 'wanted "' // part // '", and got: ' // text)
    end subroutine

    subroutine bits_of_a_single_run(exact)
        logical, intent(in) :: exact
        real(dp) :: one(n), upper(n, k), f(k), g(n, k), errors(n, k), covariance(n, n, k), correlation(n, n, k)
        integer :: i
        upper = 9
        upper(1, 2) = 0.5_dp
        call solver%set('covariance', .true.)
        call batch%create(solver, k)
        call batch%set_bounds(upper=upper)
        x = starts
        if (exact) call batch%minimize_fused(x, both, status)
        if (.not. exact) call batch%minimize(x, values, status)
        call says(armijo_ok, '3 of 3')
        f = batch%result('f')
        g = batch%gradient()
        errors = batch%standard_errors()
        covariance = batch%covariance()
        correlation = batch%correlation()
        call check(batch%best() == minloc(f, 1), 'best counts from 1')
        call check(same_bits([batch%x()], [x]), 'x holds the results')
        do i = 1, k
            one = starts(:, i)
            call solver%set('upper', upper(:, i))
            if (exact) call solver%minimize_fused(one, rosenbrock)
            if (.not. exact) call solver%minimize(one, rosenbrock_value)
            call check(same_bits([x(:, i), f(i), g(:, i)], [one, solver%result('f'), solver%gradient()]), 'the bits of a column')
            call check(same_bits([errors(:, i), covariance(:, :, i)], [solver%standard_errors(), solver%covariance()]), &
                       'its errors')
            call check(same_bits([correlation(:, :, i)], [solver%correlation()]), 'its correlation')
            call check(batch%problem_message(i) == solver%message(), 'its message')
        end do
        call solver%create(n)
    end subroutine

    subroutine a_stop_keeps_the_finished_columns()
        call batch%create(solver, k)
        call batch%set_window(1)
        x = starts
        stop_at = 2
        call batch%minimize_fused(x, both, status)
        stop_at = 0
        call says(armijo_stopped, '1 of 3')
        call check(all(batch%statuses() == [armijo_converged, armijo_stopped, armijo_stopped]), 'the statuses after a stop')
        call check(same_bits([x], [undisturbed(), starts(:, 2:)]), 'the columns after a stop')
    end subroutine

    subroutine a_loop_of_ones_own()
        integer, allocatable :: problems(:)
        real(dp), allocatable :: points(:, :), f(:), g(:, :)
        call solver%set('disp', 1)
        call batch%create(solver, k)
        call solver%unset('disp')
        call batch%start(starts, .true.)
        do while (batch%pending() > 0)
            call batch%ask(problems, points)
            allocate (f(size(problems)), g(n, size(problems)))
            call both(problems, points, f, g)
            call batch%tell(f, g)
            deallocate (f, g)
        end do
        x = batch%x()
        call check(same_bits(x(:, 1), undisturbed()), 'ask and tell give the same bits')
        call check(index(batch%display(), '3 of 3') > 0, 'the closing line')
        call batch%ask(problems, points)
        call check(size(problems) == 0 .and. size(points) == 0, 'no round after the end')
    end subroutine

    subroutine misuse()
        call batch%create(solver, k)
        call check(batch%count() == k, 'count')
        call check(size(batch%x()) + size(batch%covariance()) + size(batch%statuses()) + batch%best() == 0, 'no results yet')
        call check(size(batch%correlation()) == 0, 'nor correlations')
        call batch%minimize(x(:, :2), values, status)
        call says(armijo_bad_argument, 'x is 6 by 2, but must be 6 by 3')
        call batch%set_bounds(transpose(starts), status=status)
        call says(armijo_bad_argument, 'lower is 3 by 6')
        call batch%set_window(-1, status)
        call says(armijo_bad_option, 'window')
        call batch%start(starts, .true.)
        call batch%tell(start, status=status)
        call says(armijo_bad_argument, 'f has 6 entries')
        call batch%tell(start(:k), status=status)
        call says(armijo_bad_argument, 'needs g')
        call batch%tell(start(:k), starts(:2, :), status)
        call says(armijo_bad_argument, 'g is 2 by 3')
        call batch%stop()
        call batch%tell(start(:k), starts, status)
        call says(armijo_out_of_order, 'no round')
        call solver%set('checkpoint', 'run')
        call batch%create(solver, k)
        call batch%minimize(x, values, status)
        call says(armijo_bad_option, 'checkpoint')
        call batch%free()
        call batch%minimize(x, values, status)
        call says(armijo_bad_argument, 'call create first')
    end subroutine
end program
