    ! k problems that advance together. A copy names the same ones, but must not ask or tell in a run that another began.
    type, extends(wrapper), public :: armijo_many
        private
        integer(c_size_t) :: n = 0, k = 0
        type(c_round) :: round
    contains
        procedure :: create => many_create
        procedure :: free => many_free
        procedure :: c_handle => many_c_handle
        procedure :: size => many_size
        procedure :: count => many_count
        procedure :: message => many_message
        procedure :: set_bounds => many_set_bounds
        procedure :: set_window => many_set_window
        procedure :: minimize => many_minimize
        procedure :: minimize_fused => many_minimize_fused
        procedure :: least_squares => many_least_squares
        procedure :: keep_residuals => many_keep_residuals
        procedure :: refuse => many_refuse
        procedure :: start => many_start
        procedure :: pending => many_pending
        procedure :: ask => many_ask
        procedure :: tell => many_tell
        procedure :: wants_jacobians => many_wants_jacobians
        procedure :: tell_residuals => many_tell_residuals
        procedure :: display => many_display
        procedure :: stop => many_stop
        procedure :: get_status => many_get_status
        procedure :: x => many_x
        procedure :: gradient => many_gradient
        procedure :: residuals => many_residuals
        procedure :: standard_errors => many_standard_errors
        procedure :: covariance => many_covariance
        procedure :: correlation => many_correlation
        procedure :: result => many_result
        procedure :: statuses => many_statuses
        procedure :: problem_message => many_problem_message
        procedure :: best => many_best
    end type

contains

    ! ---- Many fits in one call. Each problem has a column, and they count from 1. ----

    ! It copies the solver's n and options, and frees any problems that were here.
    subroutine many_create(self, settings, k)
        class(armijo_many), intent(inout) :: self
        type(armijo_solver), intent(in) :: settings
        integer, intent(in) :: k
        call self%free()
        self%handle = c_many_new(settings%handle, int(k, c_size_t))
        self%n = settings%size()
        self%k = k
    end subroutine

    subroutine many_free(self)
        class(armijo_many), intent(inout) :: self
        call c_many_free(self%handle)
        self%handle = c_null_ptr
        self%n = 0
        self%k = 0
        self%round = c_round()
        if (allocated(self%refusal)) deallocate (self%refusal)
    end subroutine

    type(c_ptr) function many_c_handle(self)
        class(armijo_many), intent(in) :: self
        many_c_handle = self%handle
    end function

    integer(c_size_t) function many_size(self)
        class(armijo_many), intent(in) :: self
        many_size = self%n
    end function

    integer function many_count(self)
        class(armijo_many), intent(in) :: self
        many_count = int(self%k)
    end function

    function many_message(self) result(text)
        class(armijo_many), intent(in) :: self
        character(len=:), allocatable :: text
        if (.not. c_associated(self%handle)) then
            text = 'the problems have not been created, or have been freed; call create first, with a solver that exists'
        else if (allocated(self%refusal)) then
            text = trim(self%refusal)
        else
            call copy_message(self%handle, c_many_message(self%handle), text)
        end if
    end function

    ! Each is n by k. A side that is left out is that of the solver's option.
    subroutine many_set_bounds(self, lower, upper, status)
        class(armijo_many), intent(inout) :: self
        real(c_double), intent(in), contiguous, target, optional :: lower(:, :), upper(:, :)
        integer, intent(out), optional :: status
        type(c_ptr) :: sides(2)
        sides = c_null_ptr
        if (present(lower)) then
            if (misshapen(self, 'lower', lower, self%k, status)) return
            if (size(lower, kind=c_size_t) > 0) sides(1) = c_loc(lower)
        end if
        if (present(upper)) then
            if (misshapen(self, 'upper', upper, self%k, status)) return
            if (size(upper, kind=c_size_t) > 0) sides(2) = c_loc(upper)
        end if
        call settle(self, c_many_set_bounds(self%handle, sides(1), sides(2)), status)
    end subroutine

    subroutine many_set_window(self, window, status)
        class(armijo_many), intent(inout) :: self
        integer, intent(in) :: window
        integer, intent(out), optional :: status
        call settle(self, c_many_set_window(self%handle, int(window, c_size_t)), status)
    end subroutine

    ! By finite differences. x is n by k: the starts, and then the results.
    recursive subroutine many_minimize(self, x, f, status)
        class(armijo_many), intent(inout), target :: self
        real(c_double), intent(inout), contiguous :: x(:, :)
        procedure(armijo_many_value_fn) :: f
        integer, intent(out), optional :: status
        type(many_callbacks), target :: given
        given%f => f
        call run_many(self, x, given, status)
    end subroutine

    recursive subroutine many_minimize_fused(self, x, fg, status)
        class(armijo_many), intent(inout), target :: self
        real(c_double), intent(inout), contiguous :: x(:, :)
        procedure(armijo_many_fused_fn) :: fg
        integer, intent(out), optional :: status
        type(many_callbacks), target :: given
        given%fg => fg
        call run_many(self, x, given, status)
    end subroutine

    recursive subroutine run_many(self, x, given, status)
        class(armijo_many), intent(inout), target :: self
        real(c_double), intent(inout), contiguous :: x(:, :)
        type(many_callbacks), intent(inout), target :: given
        integer, intent(out), optional :: status
        integer(c_int) :: code
        if (misshapen(self, 'x', x, self%k, status)) return
        given%handle = self%handle
        self%round = c_round()
        code = c_many_minimize(self%handle, x, c_funloc(call_round), merge(1_c_int, 0_c_int, associated(given%fg)), c_loc(given))
        call conclude_many(self, x, code, status)
    end subroutine

    subroutine conclude_many(self, x, code, status)
        class(armijo_many), intent(inout) :: self
        real(c_double), intent(inout) :: x(:, :)
        integer(c_int), intent(in) :: code
        integer, intent(out), optional :: status
        if (code >= 0) call copy_columns(c_many_result(self%handle, terminated('x')), x)
        call settle(self, code, status)
    end subroutine

    subroutine many_start(self, x0, with_gradient, status)
        class(armijo_many), intent(inout) :: self
        real(c_double), intent(in), contiguous :: x0(:, :)
        logical, intent(in) :: with_gradient
        integer, intent(out), optional :: status
        integer(c_int) :: code
        if (misshapen(self, 'x0', x0, self%k, status)) return
        code = c_many_start(self%handle, x0, merge(1_c_int, 0_c_int, with_gradient), self%round)
        call settle(self, code, status)
    end subroutine

    ! The columns of the open round. A stop frees its arrays, so only the library knows whether there is one.
    integer function many_pending(self)
        class(armijo_many), intent(in) :: self
        many_pending = 0
        if (self%get_status() == armijo_running) many_pending = int(self%round%count)
    end function

    ! Allocates both, with no columns once all problems have ended.
    subroutine many_ask(self, problems, x)
        class(armijo_many), intent(in) :: self
        integer, allocatable, intent(out) :: problems(:)
        real(c_double), allocatable, intent(out) :: x(:, :)
        if (self%pending() > 0) then
            call read_round(self%round, problems, x)
        else
            allocate (problems(0), x(self%n, 0))
        end if
    end subroutine

    subroutine many_tell(self, f, g, status)
        class(armijo_many), intent(inout) :: self
        real(c_double), intent(in) :: f(:)
        real(c_double), intent(in), optional :: g(:, :)
        integer, intent(out), optional :: status
        character(len=80) :: why
        if (self%pending() == 0) then
            call refuse(self, 'tell was called while no round was open', status, armijo_out_of_order)
        else if (c_many_residual_count(self%handle) > 0) then
            call refuse(self, 'these problems are fits, so call tell_residuals', status, armijo_out_of_order)
        else if (size(f, kind=c_size_t) /= self%round%count) then
            write (why, '(a, i0, a, i0, a)') 'f has ', size(f), ' entries, but the round has ', self%round%count, ' columns'
            call refuse(self, why, status)
        else if (c_associated(self%round%g) .and. .not. present(g)) then
            call refuse(self, 'the run was started with a gradient, so tell needs g', status)
        else if (.not. misshapen(self, 'g', g, self%round%count, status)) then
            call write_round(self%round, f, g)
            call settle(self, c_many_tell(self%handle, self%round), status)
        end if
    end subroutine

    ! What option disp wants printed after start or tell.
    function many_display(self) result(text)
        class(armijo_many), intent(in) :: self
        character(len=:), allocatable :: text
        text = ''
        if (self%get_status() >= 0) call copy_text(self%round%display, text)
    end function

    subroutine many_stop(self, status)
        class(armijo_many), intent(in) :: self
        integer, intent(out), optional :: status
        type(armijo_many) :: same
        same%handle = self%handle
        call settle(same, c_many_stop(self%handle), status)
    end subroutine

    integer function many_get_status(self)
        class(armijo_many), intent(in) :: self
        many_get_status = c_many_get_status(self%handle)
    end function

    ! A result that does not exist has no entries.
    function many_x(self) result(values)
        class(armijo_many), intent(in) :: self
        real(c_double), allocatable :: values(:, :)
        values = columns_of(self, 'x', self%n)
    end function

    function many_gradient(self) result(values)
        class(armijo_many), intent(in) :: self
        real(c_double), allocatable :: values(:, :)
        values = columns_of(self, 'gradient', self%n)
    end function

    function many_standard_errors(self) result(values)
        class(armijo_many), intent(in) :: self
        real(c_double), allocatable :: values(:, :)
        values = columns_of(self, 'standard_errors', self%n)
    end function

    function columns_of(self, name, rows) result(values)
        class(armijo_many), intent(in) :: self
        character(len=*), intent(in) :: name
        integer(c_size_t), intent(in) :: rows
        real(c_double), allocatable :: values(:, :)
        type(c_ptr) :: source
        source = c_many_result(self%handle, terminated(name))
        allocate (values(rows, merge(self%k, 0_c_size_t, c_associated(source))))
        call copy_columns(source, values)
    end function

    function many_covariance(self) result(values)
        class(armijo_many), intent(in) :: self
        real(c_double), allocatable :: values(:, :, :)
        type(c_ptr) :: source
        source = c_many_result(self%handle, terminated('covariance'))
        values = reshape(vector_at(source, self%n**2 * self%k), [self%n, self%n, merge(self%k, 0_c_size_t, c_associated(source))])
    end function

    function many_correlation(self) result(values)
        class(armijo_many), intent(in) :: self
        real(c_double), allocatable :: values(:, :, :), covariances(:, :, :)
        integer(c_int) :: unused
        allocate (covariances, source=self%covariance())
        allocate (values(self%n, self%n, size(covariances, 3)))
        unused = c_correlate(size(values, 3, c_size_t), self%n, covariances, values)
    end function

    ! One that has a number for each problem. The others have functions of their own.
    function many_result(self, name) result(values)
        class(armijo_many), intent(in) :: self
        character(len=*), intent(in) :: name
        real(c_double), allocatable :: values(:)
        select case (name)
        case ('x', 'gradient', 'standard_errors', 'covariance', 'residuals')
            allocate (values(0))
        case default
            values = vector_at(c_many_result(self%handle, terminated(name)), self%k)
        end select
    end function

    function many_statuses(self) result(values)
        class(armijo_many), intent(in) :: self
        integer, allocatable :: values(:)
        values = int(self%result('status'))
    end function

    function many_problem_message(self, problem) result(text)
        class(armijo_many), intent(in) :: self
        integer, intent(in) :: problem
        character(len=:), allocatable :: text
        call copy_message(self%handle, c_many_problem_message(self%handle, int(problem, c_size_t) - 1), text)
    end function

    ! The success with the lowest f, or 0 if there is none.
    integer function many_best(self)
        class(armijo_many), intent(in) :: self
        integer(c_size_t) :: problem
        many_best = 0
        if (c_many_best(self%handle, problem) /= 0) many_best = int(problem) + 1
    end function

    ! Refuses a matrix that is not n by columns.
    logical function misshapen(self, name, values, columns, status)
        class(armijo_many), intent(inout) :: self
        character(len=*), intent(in) :: name
        real(c_double), intent(in), optional :: values(:, :)
        integer(c_size_t), intent(in) :: columns
        integer, intent(out), optional :: status
        character(len=:), allocatable :: why
        why = ''
        if (present(values)) why = wrong_shape(name, shape(values, c_size_t), [self%n, columns])
        misshapen = why /= ''
        if (misshapen) call refuse(self, why, status)
    end function

    ! Says how an array differs from the wanted shape, or nothing.
    function wrong_shape(name, given, wanted) result(why)
        character(len=*), intent(in) :: name
        integer(c_size_t), intent(in) :: given(:), wanted(:)
        character(len=:), allocatable :: why
        character(len=80) :: sizes(2)
        why = ''
        if (all(given == wanted)) return
        write (sizes(1), '(*(i0, :, " by "))') given
        write (sizes(2), '(*(i0, :, " by "))') wanted
        why = name // ' is ' // trim(sizes(1)) // ', but must be ' // trim(sizes(2))
    end function
