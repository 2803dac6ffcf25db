! The line through six points and the circle, whose exact errors tests/c/line.h and tests/c/circle.h derive.
module exact
    use support
    implicit none

    real(dp), parameter :: t(6) = [0, 1, 2, 3, 4, 5], noise(6) = [3, -5, 4, -6, 5, -1] / 10.0_dp, minimum(2) = [1, 2]
    real(dp), parameter :: band_errors(6) = sqrt(sum(noise**2) / 4 * (1 / 6.0_dp + (t - 2.5_dp)**2 / 17.5_dp))
    real(dp), parameter :: level = 0.95_dp, student = 2.7764451051977987_dp, normal = 1.959963984540054_dp
    real(dp), parameter :: on_circle(3) = [2, 0, 0], widest_angle = acos(1 - normal**2 / 12)

contains

    pure logical function near(got, want, tolerance)
        real(dp), intent(in) :: got(:), want(:), tolerance
        near = size(got) == size(want)
        if (near) near = all(abs(got - want) <= tolerance)
    end function

    subroutine band(x, values)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: values(:)
        values = x(1) + x(2) * t
    end subroutine

    subroutine slope(x, values)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: values(:)
        values = x(2)
    end subroutine

    subroutine residuals(x, r)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: r(:)
        call band(x - minimum, r)
        r = r - noise
    end subroutine

    subroutine slopes(x, jac)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: jac(:, :)
        jac = reshape([t * 0 + 1, t], [6, size(x)])
    end subroutine

    subroutine distance(x, f)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: f
        f = sum((x - [3, 0, 0])**2) / 2
    end subroutine

    subroutine circle(x, c)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: c(:)
        c = sum(x(:2)**2)
    end subroutine

    subroutine circle_slopes(x, jac)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: jac(:, :)
        jac(1, :) = x * [2, 2, 0]
    end subroutine

    subroutine angle(x, values)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: values(:)
        values = atan2(x(2), x(1))
    end subroutine
end module
