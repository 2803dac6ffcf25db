! The negative log-likelihoods, which are in a module so that one can reach the search to stop it.
module likelihoods
    use support
    implicit none

    type(armijo_intervals) :: search
    integer :: calls_left = -1

contains

    ! The mean of a Poisson count of 3.
    subroutine poisson(x, f)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: f
        f = x(1) - 3 * log(x(1))
    end subroutine

    ! The mean and the variance of the normal sample 1, 2, 3, 4, 5.
    subroutine normal_value(x, f)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: f
        f = 2.5_dp * (log(x(2)) + (2 + (x(1) - 3)**2) / x(2))
    end subroutine

    subroutine normal_gradient(x, g)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: g(:)
        g = [5 * (x(1) - 3), 2.5_dp * (1 - (2 + (x(1) - 3)**2) / x(2))] / x(2)
    end subroutine

    subroutine normal(x, f, g)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: f, g(:)
        call normal_value(x, f)
        call normal_gradient(x, g)
        calls_left = calls_left - 1
        if (calls_left == 0) call search%stop()
    end subroutine
end module

! Profile-likelihood intervals against the exact ones, which tests/c/likelihoods.h derives.
program intervals
    use, intrinsic :: iso_c_binding, only: c_associated
    use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
    use likelihoods
    implicit none

    real(dp), parameter :: level = 0.95_dp, fitted(2) = [3, 2]
    real(dp), parameter :: lowest(2) = [1.47942115_dp, 0.715115842_dp], highest(2) = [4.52057885_dp, 9.49543813_dp]
    type(armijo_solver) :: settings
    integer :: status

    call each_form_of_procedure()
    call one_parameter()
    call a_poisson_mean_with_a_bound()
    call a_stop_keeps_the_ends()
    call ask_and_tell()
    call misuse()
    call settings%free()
    call finish(quiet=.false.)

contains

    ! The bound keeps log from setting off a trap.
    subroutine fresh(differences)
        character(len=*), intent(in) :: differences
        call settings%create(2)
        call settings%set_bounds([-99.0_dp, 0.01_dp])
        call settings%set('differences', differences)
        call search%create(settings)
    end subroutine

    subroutine check_exact(i, what)
        integer, intent(in) :: i
        character(len=*), intent(in) :: what
        real(dp) :: lower(2), upper(2)
        lower = search%lower()
        upper = search%upper()
        call check(search%end(i, armijo_side_lower) == armijo_end_crossing, what // ': the kind of the lower end')
        call check(search%end(i, armijo_side_upper) == armijo_end_crossing, what // ': the kind of the upper end')
        call check(abs(lower(i) - lowest(i)) < 0.005_dp * (fitted(i) - lowest(i)), what // ': the lower end')
        call check(abs(upper(i) - highest(i)) < 0.005_dp * (highest(i) - fitted(i)), what // ': the upper end')
    end subroutine

    subroutine check_search_says(wanted, part)
        integer, intent(in) :: wanted
        character(len=*), intent(in) :: part
        call check_search(search, status, wanted, part)
    end subroutine

    subroutine each_form_of_procedure()
        integer :: form
        call fresh('off')
        call check(size(search%x()) == 0, 'x is empty before a search')
        do form = 1, 3
            if (form == 1) call search%find(fitted, level, normal_value, status)
            if (form == 2) call search%find(fitted, level, normal_value, status, normal_gradient)
            if (form == 3) call search%find_fused(fitted, level, normal, status)
            call check_search_says(armijo_ok, '4 of 4')
            call check_exact(1, 'the mean')
            call check_exact(2, 'the variance')
        end do
        call check(all(abs(search%x() - fitted) < 1e-6_dp), 'the minimum')
        call check(all(abs(search%standard_errors() - sqrt([0.4_dp, 1.6_dp])) < 1e-3_dp), 'the standard errors')
        call check(abs(search%result('rise') - 1.92072941035_dp) < 1e-9_dp, 'the rise')
    end subroutine

    subroutine one_parameter()
        real(dp), allocatable :: values(:), rises(:)
        integer, allocatable :: none(:)
        call fresh('off')
        call search%find_fused(fitted, level, normal, parameters=[2])
        call check_exact(2, 'one parameter')
        call check(armijo_end_name(search%end(1, armijo_side_lower)) == 'not_asked', 'the other is not asked for')
        call check(all(ieee_is_nan(search%lower()) .eqv. [.true., .false.]), 'its end is NaN')
        call search%profile(2, values, rises)
        call check(size(values) >= 3 .and. all(abs(rises - 2.5_dp * (log(values / 2) + 2 / values - 1)) < 0.02_dp), 'the profile')
        call search%profile(0, values, rises)
        call check(size(values) == 0 .and. size(rises) == 0, 'parameter 0 has no profile')
        ! gfortran 12 passes [integer ::] as an absent argument.
        allocate (none(0))
        call search%find_fused(fitted, level, normal, parameters=none)
        call check(all(ieee_is_nan(search%upper())), 'an empty list chooses none')
    end subroutine

    subroutine a_poisson_mean_with_a_bound()
        call settings%create(1)
        call settings%set_bounds([0.01_dp], [5.0_dp])
        call search%create(settings)
        call search%find([3.0_dp], level, poisson)
        call check(all(abs(search%lower() - 0.746065036_dp) < 0.01_dp), 'the lower end of a Poisson mean')
        call check(search%end(1, armijo_side_upper) == armijo_end_bound, 'the upper end is on the bound')
        call check(same_bits(search%upper(), [5.0_dp]), 'and is the bound')
    end subroutine

    subroutine a_stop_keeps_the_ends()
        call fresh('off')
        call search%find_fused(fitted, level, normal)
        calls_left = nint(search%result('evaluations'))
        call search%find_fused(fitted, level, normal, status)
        call check_search_says(armijo_stopped, 'stopped')
        call check_exact(1, 'after a stop')
        call check(search%end(2, armijo_side_upper) == armijo_end_failed, 'the last end fails')
        call check(index(search%cause(2, armijo_side_upper), 'stopped') > 0, 'and has a cause')
    end subroutine

    subroutine ask_and_tell()
        real(dp) :: x(2), first(2), f, g(2)
        integer :: request, most
        logical :: same
        call fresh('central')
        call search%start(fitted, level, [1])
        most = 0
        same = .true.
        do
            call search%ask(request, x)
            if (request /= armijo_need_value) exit
            most = max(most, search%pending())
            call search%pending_point(1, first)
            same = same .and. same_bits(first, x)
            call normal_value(x, f)
            call search%tell(f)
        end do
        call check(request == armijo_done .and. most > 1 .and. same, 'the first pending point is the open one')
        call check(search%get_status() == armijo_ok, 'the status of ask and tell')
        call check_exact(1, 'ask and tell')

        call fresh('off')
        call search%start(fitted, level)
        do
            call search%ask(request, x)
            if (all(request /= [armijo_need_value, armijo_need_gradient, armijo_need_both])) exit
            call normal(x, f, g)
            call search%tell(f, g)
        end do
        call check(request == armijo_done, 'the only requests are for values and gradients')
        call check_exact(2, 'ask and tell with a gradient')
    end subroutine

    subroutine misuse()
        real(dp) :: x(2)
        call fresh('off')
        call search%find_fused(fitted, 95.0_dp, normal, status)
        call check_search_says(armijo_bad_argument, 'level')
        call search%find_fused(fitted, level, normal, status, parameters=[0])
        call check_search_says(armijo_bad_argument, 'from 1 to 2')
        call search%start(fitted, level, [1, 3], status)
        call check_search_says(armijo_bad_argument, 'from 1 to 2')
        call search%find(start, level, normal_value, status)
        call check_search_says(armijo_bad_argument, 'x has 6 entries, but n is 2')
        call search%find_fused([1.0_dp, 1.0_dp], level, normal, status)
        call check_search_says(armijo_bad_argument, 'not a minimum')
        call search%pending_point(1, x, status)
        call check_search_says(armijo_bad_argument, 'there are 0')
        call check(c_associated(search%c_handle()), 'a search has a handle')
        call search%free()
        call search%find_fused(fitted, level, normal, status)
        call check_search_says(armijo_bad_argument, 'call create first')
    end subroutine
end program
