! Intervals for least squares, under constraints and of quantities, against exact ones.
program intervals_of_fits
    use exact
    implicit none

    real(dp), parameter :: line_errors(2) = [band_errors(1), sqrt(sum(noise**2) / 4 / 17.5_dp)]
    type(armijo_solver) :: settings
    type(armijo_intervals) :: search
    integer :: status

    call residuals_and_quantities()
    call constraints_outlast_their_solver()
    call ask_and_tell_for_residuals()
    call ask_and_tell_for_constraints(sparse=.false.)
    call ask_and_tell_for_constraints(sparse=.true.)
    call misuse()
    call settings%free()
    call finish(quiet=.false.)

contains

    subroutine check_around(centres, reaches, what)
        real(dp), intent(in) :: centres(:), reaches(:)
        character(len=*), intent(in) :: what
        call check(near(search%values(), centres, 1e-6_dp), what // ': the values')
        call check(near([search%lower(), search%upper()], [centres - reaches, centres + reaches], 0.005_dp * minval(reaches)), what)
    end subroutine

    subroutine says(wanted, part)
        integer, intent(in) :: wanted
        character(len=*), intent(in) :: part
        call check_search(search, status, wanted, part)
    end subroutine

    subroutine residuals_and_quantities()
        type(armijo_intervals) :: copy
        call settings%create(2)
        call search%create(settings)
        call check(size(search%values()) == 0, 'no values before a search')
        call check(size(search%lower()) == 2, 'but an end for each parameter')
        call search%find_least_squares(6, minimum, level, residuals, jacobian=slopes)
        call check_around(minimum, student * line_errors, 'a line')
        call check(nint(search%result('degrees_of_freedom')) == 4, 'its degrees of freedom')

        copy = search
        call copy%set_quantities(6, band)
        call search%find_least_squares(6, minimum, level, residuals, parameters=[6])
        call check(search%end(6, armijo_side_upper) == armijo_end_crossing, 'a quantity beyond n can be chosen')
        call check(search%end(1, armijo_side_upper) == armijo_end_not_asked, 'and the others are not')
        call search%find_least_squares(6, minimum, level, residuals)
        call search%set_quantities(0)
        call check_around(1 + 2 * t, student * band_errors, 'a band')
        call check(near(search%standard_errors(), band_errors, 1e-5_dp), 'its errors')
        call check(near(search%x(), minimum, 1e-6_dp), 'x still has the parameters')
        call search%find_least_squares(6, minimum, level, residuals)
        call check_around(minimum, student * line_errors, 'the line again')

        call copy%free()
        call search%set_quantities(6, band, status)
        call says(armijo_bad_argument, 'freed')
        call search%free()
    end subroutine

    subroutine constraints_outlast_their_solver()
        real(dp) :: upper(3)
        call settings%create(3)
        call settings%set_constraints(1, circle, circle_slopes, [4.0_dp], [4.0_dp])
        call search%create(settings)
        call settings%set_constraints(6, band, slopes)
        call search%find(on_circle, level, distance)
        upper = search%upper()
        call check(near(upper, [2.0_dp, 2 * sin(widest_angle), normal], 0.005_dp), 'the ends on a circle')
        call check(search%end(1, armijo_side_upper) == armijo_end_bound, 'where it turns is a bound')
        call settings%free()
        call search%set_quantities(1, angle)
        call search%find(on_circle, level, distance)
        call check_around([0.0_dp], [widest_angle], 'an angle')
    end subroutine

    subroutine ask_and_tell_for_residuals()
        real(dp) :: x(2), values(6), jac(6, 2)
        integer :: request
        call settings%create(2)
        call settings%set('residuals', 6)
        call search%create(settings)
        call search%set_quantities(6)
        call search%start(minimum, level)
        call search%ask(request, x)
        call search%tell(0.0_dp, x, status)
        call says(armijo_bad_argument, 'takes tell_residuals')
        call search%tell_quantities(t, status)
        call says(armijo_out_of_order, 'the open request is not for it')
        do while (request /= armijo_done)
            select case (request)
            case (armijo_need_residuals)
                call residuals(x, values)
                call search%tell_residuals(values)
            case (armijo_need_jacobian)
                call slopes(x, jac)
                call search%tell_jacobian(jac)
            case default
                call band(x, values)
                call search%tell_quantities(values)
            end select
            call search%ask(request, x)
        end do
        call check_around(1 + 2 * t, student * band_errors, 'a band by ask and tell')
    end subroutine

    subroutine ask_and_tell_for_constraints(sparse)
        logical, intent(in) :: sparse
        real(dp) :: x(3), f, c(1), jac(1, 3)
        integer :: request
        call settings%create(3)
        if (sparse) call settings%set_sparse_constraints([1, 3], [1, 2], lower=[4.0_dp], upper=[4.0_dp])
        if (.not. sparse) call settings%set_constraints(1, lower=[4.0_dp], upper=[4.0_dp])
        call search%create(settings)
        call search%start(on_circle, level)
        do
            call search%ask(request, x)
            call distance(x, f)
            call circle(x, c)
            call circle_slopes(x, jac)
            if (request == armijo_done) exit
            if (request <= armijo_need_both) call search%tell(f, x - [3, 0, 0])
            if (request == armijo_need_constraints) call search%tell_constraints(c)
            if (request == armijo_need_constraint_jacobian .and. sparse) call search%tell_constraint_jacobian(jac(1, :2))
            if (request == armijo_need_constraint_jacobian .and. .not. sparse) call search%tell_constraint_jacobian(jac)
        end do
        call check(near(search%lower(), [2 * cos(widest_angle), -2 * sin(widest_angle), -normal], 0.005_dp), 'a circle, told')
    end subroutine

    subroutine misuse()
        call settings%create(2)
        call search%create(settings)
        call search%find_least_squares(0, minimum, level, residuals, status)
        call says(armijo_bad_argument, 'm is 0')
        call search%set_quantities(-1, band, status)
        call says(armijo_bad_argument, 'negative')
        call search%set_quantities(1)
        call search%find_least_squares(6, minimum, level, residuals, status, parameters=[2])
        call says(armijo_bad_argument, 'from 1 to 1')
        call search%find_least_squares(6, minimum, level, residuals, status)
        call says(armijo_bad_argument, 'quantities is NULL')
        call search%free()
        call search%set_quantities(6, band, status)
        call says(armijo_bad_argument, 'call create first')
        call check(size(search%values()) + size(search%lower()) == 0, 'a freed search has no results')
    end subroutine
end program
