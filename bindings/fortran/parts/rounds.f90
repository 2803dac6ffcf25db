    abstract interface
        ! Column j of x is a point of problem problems(j). f has an entry for each column, and g the shape of x.
        subroutine armijo_many_value_fn(problems, x, f)
            import
            integer, intent(in) :: problems(:)
            real(c_double), intent(in) :: x(:, :)
            real(c_double), intent(out) :: f(:)
        end subroutine
        subroutine armijo_many_fused_fn(problems, x, f, g)
            import
            integer, intent(in) :: problems(:)
            real(c_double), intent(in) :: x(:, :)
            real(c_double), intent(out) :: f(:), g(:, :)
        end subroutine
        ! Column j of r has the m residuals at column j of x. One that is armijo_missing is left out of its fit.
        subroutine armijo_many_residuals_fn(problems, x, r)
            import
            integer, intent(in) :: problems(:)
            real(c_double), intent(in) :: x(:, :)
            real(c_double), intent(out) :: r(:, :)
        end subroutine
        ! jac(:, :, j) is the m by n Jacobian at column j of x.
        subroutine armijo_many_jacobian_fn(problems, x, jac)
            import
            integer, intent(in) :: problems(:)
            real(c_double), intent(in) :: x(:, :)
            real(c_double), intent(out) :: jac(:, :, :)
        end subroutine
    end interface

    type :: many_callbacks
        type(c_ptr) :: handle = c_null_ptr
        procedure(armijo_many_value_fn), pointer, nopass :: f => null()
        procedure(armijo_many_fused_fn), pointer, nopass :: fg => null()
        integer(c_size_t) :: m = 0
        procedure(armijo_many_residuals_fn), pointer, nopass :: residuals => null()
        procedure(armijo_many_jacobian_fn), pointer, nopass :: jacobian => null()
    end type

contains

    ! ---- The rounds of many fits. What C calls has no binding name. ----

    ! The procedure works on copies, since it may call stop, which frees the round.
    recursive integer(c_int) function call_round(round, user) bind(c, name='')
        type(c_round), intent(in) :: round
        type(c_ptr), value :: user
        type(many_callbacks), pointer :: given
        integer, allocatable :: problems(:)
        real(c_double), allocatable :: x(:, :), f(:), g(:, :)
        call c_f_pointer(user, given)
        call read_round(round, problems, x)
        allocate (f(round%count), g(round%n, merge(round%count, 0_c_size_t, associated(given%fg))))
        if (associated(given%fg)) then
            call given%fg(problems, x, f, g)
        else
            call given%f(problems, x, f)
        end if
        call_round = merge(0_c_int, 1_c_int, c_many_get_status(given%handle) == armijo_running)
        if (call_round == 0) call write_round(round, f, g)
    end function

    recursive integer(c_int) function call_round_of_fits(round, user) bind(c, name='')
        type(c_round), intent(in) :: round
        type(c_ptr), value :: user
        type(many_callbacks), pointer :: given
        integer, allocatable :: problems(:)
        real(c_double), allocatable :: x(:, :), r(:, :), jac(:, :, :)
        call c_f_pointer(user, given)
        call read_round(round, problems, x)
        allocate (r(given%m, round%count), jac(given%m, round%n, merge(round%count, 0_c_size_t, c_associated(round%g))))
        call_round_of_fits = 1
        call given%residuals(problems, x, r)
        if (c_many_get_status(given%handle) /= armijo_running) return
        if (c_associated(round%g)) then
            call given%jacobian(problems, x, jac)
            if (c_many_get_status(given%handle) /= armijo_running) return
        end if
        call write_round_of_fits(round, r, jac)
        call_round_of_fits = 0
    end function

    subroutine read_round(round, problems, x)
        type(c_round), intent(in) :: round
        integer, allocatable, intent(out) :: problems(:)
        real(c_double), allocatable, intent(out) :: x(:, :)
        integer(c_size_t), pointer :: from_zero(:)
        call c_f_pointer(round%problems, from_zero, [round%count])
        allocate (problems(round%count), x(round%n, round%count))
        problems = int(from_zero) + 1
        call copy_columns(round%x, x)
    end subroutine

    ! g is read only if the round wants it.
    subroutine write_round(round, f, g)
        type(c_round), intent(in) :: round
        real(c_double), intent(in) :: f(:)
        real(c_double), intent(in), optional :: g(:, :)
        real(c_double), pointer :: values(:), gradients(:, :)
        call c_f_pointer(round%f, values, [round%count])
        values = f
        if (.not. c_associated(round%g)) return
        call c_f_pointer(round%g, gradients, [round%n, round%count])
        gradients = g
    end subroutine

    ! jac is read only if the round wants it.
    subroutine write_round_of_fits(round, r, jac)
        type(c_round), intent(in) :: round
        real(c_double), intent(in) :: r(:, :)
        real(c_double), intent(in), optional :: jac(:, :, :)
        real(c_double), pointer :: residuals(:, :), rows(:, :, :)
        integer(c_size_t) :: j
        call c_f_pointer(round%f, residuals, shape(r, c_size_t))
        residuals = r
        if (.not. c_associated(round%g)) return
        call c_f_pointer(round%g, rows, [round%n, size(r, 1, c_size_t), round%count])
        do j = 1, round%count
            rows(:, :, j) = transpose(jac(:, :, j))
        end do
    end subroutine
