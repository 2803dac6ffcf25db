    ! Your procedures. To end the run from one of them, call solver%stop().
    abstract interface
        subroutine armijo_value_fn(x, f)
            import
            real(c_double), intent(in) :: x(:)
            real(c_double), intent(out) :: f
        end subroutine
        subroutine armijo_gradient_fn(x, g)
            import
            real(c_double), intent(in) :: x(:)
            real(c_double), intent(out) :: g(:)
        end subroutine
        subroutine armijo_fused_fn(x, f, g)
            import
            real(c_double), intent(in) :: x(:)
            real(c_double), intent(out) :: f, g(:)
        end subroutine
        subroutine armijo_progress_fn(solver)
            import
            type(armijo_solver), intent(in) :: solver
        end subroutine
        subroutine armijo_preconditioner_fn(v, out)
            import
            real(c_double), intent(in) :: v(:)
            real(c_double), intent(out) :: out(:)
        end subroutine
        subroutine armijo_residuals_fn(x, r)
            import
            real(c_double), intent(in) :: x(:)
            real(c_double), intent(out) :: r(:)
        end subroutine
        ! jac is m by n: jac(i, j) is the derivative of r(i) by x(j).
        subroutine armijo_jacobian_fn(x, jac)
            import
            real(c_double), intent(in) :: x(:)
            real(c_double), intent(out) :: jac(:, :)
        end subroutine
        subroutine armijo_constraints_fn(x, c)
            import
            real(c_double), intent(in) :: x(:)
            real(c_double), intent(out) :: c(:)
        end subroutine
        ! entries(k) is the derivative by x(columns(k)) of the constraint in whose row k lies.
        subroutine armijo_sparse_jacobian_fn(x, entries)
            import
            real(c_double), intent(in) :: x(:)
            real(c_double), intent(out) :: entries(:)
        end subroutine
        subroutine armijo_quantities_fn(x, values)
            import
            real(c_double), intent(in) :: x(:)
            real(c_double), intent(out) :: values(:)
        end subroutine
    end interface

    ! The procedures of one call, which travel through C as its user pointer.
    type :: callbacks
        procedure(armijo_value_fn), pointer, nopass :: f => null()
        procedure(armijo_gradient_fn), pointer, nopass :: grad => null()
        procedure(armijo_fused_fn), pointer, nopass :: fg => null()
        procedure(armijo_progress_fn), pointer, nopass :: progress => null()
        procedure(armijo_preconditioner_fn), pointer, nopass :: preconditioner => null()
        procedure(armijo_residuals_fn), pointer, nopass :: residuals => null()
        procedure(armijo_jacobian_fn), pointer, nopass :: jacobian => null()
        ! Where jacobian writes, in Fortran's order.
        real(c_double), allocatable :: jac(:, :)
        ! residuals also gives quantities, or the values of constraints. For those, this may stand in for jacobian.
        procedure(armijo_sparse_jacobian_fn), pointer, nopass :: sparse_jacobian => null()
        integer(c_size_t) :: entries = 0
        ! The solvers and searches that keep it beyond one call.
        integer :: keepers = 1
    end type

contains

    ! ---- What C calls. They have no binding names, so they cannot collide with a program's. ----

    recursive integer(c_int) function call_value(n, x, f, user) bind(c, name='')
        integer(c_size_t), value :: n
        real(c_double), intent(in) :: x(n)
        real(c_double), intent(out) :: f
        type(c_ptr), value :: user
        type(callbacks), pointer :: given
        call c_f_pointer(user, given)
        call given%f(x, f)
        call_value = 0
    end function

    recursive integer(c_int) function call_gradient(n, x, g, user) bind(c, name='')
        integer(c_size_t), value :: n
        real(c_double), intent(in) :: x(n)
        real(c_double), intent(out) :: g(n)
        type(c_ptr), value :: user
        type(callbacks), pointer :: given
        call c_f_pointer(user, given)
        call given%grad(x, g)
        call_gradient = 0
    end function

    recursive integer(c_int) function call_fused(n, x, f, g, user) bind(c, name='')
        integer(c_size_t), value :: n
        real(c_double), intent(in) :: x(n)
        real(c_double), intent(out) :: f, g(n)
        type(c_ptr), value :: user
        type(callbacks), pointer :: given
        call c_f_pointer(user, given)
        call given%fg(x, f, g)
        call_fused = 0
    end function

    recursive integer(c_int) function call_preconditioner(n, v, out, user) bind(c, name='')
        integer(c_size_t), value :: n
        real(c_double), intent(in) :: v(n)
        real(c_double), intent(out) :: out(n)
        type(c_ptr), value :: user
        type(callbacks), pointer :: given
        call c_f_pointer(user, given)
        call given%preconditioner(v, out)
        call_preconditioner = 0
    end function

    recursive integer(c_int) function call_residuals(m, n, x, r, user) bind(c, name='')
        integer(c_size_t), value :: m, n
        real(c_double), intent(in) :: x(n)
        real(c_double), intent(out) :: r(m)
        type(c_ptr), value :: user
        type(callbacks), pointer :: given
        call c_f_pointer(user, given)
        call given%residuals(x, r)
        call_residuals = 0
    end function

    recursive integer(c_int) function call_jacobian(m, n, x, rows, user) bind(c, name='')
        integer(c_size_t), value :: m, n
        real(c_double), intent(in) :: x(n)
        real(c_double), intent(out) :: rows(n, m)
        type(c_ptr), value :: user
        type(callbacks), pointer :: given
        call c_f_pointer(user, given)
        call given%jacobian(x, given%jac)
        rows = transpose(given%jac)
        call_jacobian = 0
    end function

    recursive integer(c_int) function call_sparse_jacobian(m, n, x, entries, user) bind(c, name='')
        integer(c_size_t), value :: m, n
        real(c_double), intent(in) :: x(n)
        real(c_double), intent(out) :: entries(*)
        type(c_ptr), value :: user
        type(callbacks), pointer :: given
        call c_f_pointer(user, given)
        if (m > 0) call given%sparse_jacobian(x, entries(:given%entries))
        call_sparse_jacobian = 0
    end function

    recursive integer(c_int) function call_progress(solver, user) bind(c, name='')
        type(c_ptr), value :: solver, user
        type(callbacks), pointer :: given
        type(armijo_solver) :: running
        call c_f_pointer(user, given)
        running%handle = solver
        call given%progress(running)
        call_progress = 0
    end function
