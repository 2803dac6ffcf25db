! The checks and the objective that the Fortran tests share.
module support
    use, intrinsic :: iso_fortran_env, only: dp => real64, int64
    use armijo
    implicit none

    integer, parameter :: n = 6
    real(dp), parameter :: start(n) = [-1.2_dp, 1.0_dp, -1.2_dp, 1.0_dp, -1.2_dp, 1.0_dp]
    integer, private :: passed = 0, failed = 0

contains

    subroutine check(holds, what)
        logical, intent(in) :: holds
        character(len=*), intent(in) :: what
        if (holds) then
            passed = passed + 1
        else
            failed = failed + 1
            print '(2a)', 'FAILED: ', what
        end if
    end subroutine

    ! The last call ended with the wanted status, and a message that has this part.
    subroutine check_says(solver, status, wanted, part)
        type(armijo_solver), intent(in) :: solver
        integer, intent(in) :: status, wanted
        character(len=*), intent(in) :: part
        call check_text(solver%message(), status == wanted, part)
    end subroutine

    subroutine check_search(search, status, wanted, part)
        type(armijo_intervals), intent(in) :: search
        integer, intent(in) :: status, wanted
        character(len=*), intent(in) :: part
        call check_text(search%message(), status == wanted, part)
    end subroutine

    subroutine check_text(text, right_status, part)
        character(len=*), intent(in) :: text, part
        logical, intent(in) :: right_status
        call check(right_status .and. index(text, part) > 0, 'wanted "' // part // '", and got: ' // text)
    end subroutine

    subroutine finish(quiet)
        logical, intent(in) :: quiet
        if (.not. quiet .or. failed > 0) print '(i0, a, i0, a)', passed, ' passed, ', failed, ' failed'
        if (failed > 0 .or. passed == 0) error stop 1
    end subroutine

    pure logical function same_bits(a, b)
        real(dp), intent(in) :: a(:), b(:)
        same_bits = size(a) == size(b)
        if (same_bits) same_bits = all(transfer(a, [0_int64]) == transfer(b, [0_int64]))
    end function

    subroutine rosenbrock_value(x, f)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: f
        associate (left => x(:size(x) - 1), right => x(2:))
            f = sum(100 * (right - left**2)**2 + (1 - left)**2)
        end associate
    end subroutine

    subroutine rosenbrock_gradient(x, g)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: g(:)
        associate (left => x(:size(x) - 1), right => x(2:))
            g = [-400 * left * (right - left**2) - 2 * (1 - left), 0.0_dp] + [0.0_dp, 200 * (right - left**2)]
        end associate
    end subroutine

    subroutine rosenbrock(x, f, g)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: f, g(:)
        call rosenbrock_value(x, f)
        call rosenbrock_gradient(x, g)
    end subroutine

    ! Where a run that nothing disturbs ends.
    function undisturbed() result(x)
        real(dp) :: x(n)
        type(armijo_solver) :: solver
        x = start
        call solver%create(n)
        call solver%minimize_fused(x, rosenbrock)
        call solver%free()
    end function
end module
