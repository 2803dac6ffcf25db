    ! A search for profile-likelihood intervals. A copy names the same search.
    type, extends(wrapper), public :: armijo_intervals
        private
        integer(c_size_t) :: n = 0
    contains
        procedure :: create => intervals_create
        procedure :: free => intervals_free
        procedure :: c_handle => intervals_c_handle
        procedure :: size => intervals_size
        procedure :: message => intervals_message
        procedure :: find => intervals_find
        procedure :: find_fused => intervals_find_fused
        procedure :: find_least_squares => intervals_find_least_squares
        procedure :: set_quantities => intervals_set_quantities
        procedure :: start => intervals_start
        procedure :: ask => intervals_ask
        procedure :: tell => intervals_tell
        procedure :: tell_residuals => intervals_tell_residuals
        procedure :: tell_jacobian => intervals_tell_jacobian
        procedure :: tell_constraints => intervals_tell_constraints
        generic :: tell_constraint_jacobian => intervals_tell_dense_rows, intervals_tell_sparse_rows
        procedure :: tell_quantities => intervals_tell_quantities
        procedure :: pending => intervals_pending
        procedure :: pending_point => intervals_pending_point
        procedure :: stop => intervals_stop
        procedure :: get_status => intervals_get_status
        procedure :: end => intervals_end
        procedure :: lower => intervals_lower
        procedure :: upper => intervals_upper
        procedure :: cause => intervals_cause
        procedure :: profile => intervals_profile
        procedure :: x => intervals_x
        procedure :: values => intervals_values
        procedure :: standard_errors => intervals_standard_errors
        procedure :: result => intervals_result
        procedure, private :: intervals_tell_dense_rows, intervals_tell_sparse_rows
    end type

contains

    ! ---- Profile-likelihood intervals. Parameters and quantities count from 1. ----

    ! It copies the constraints and the options that armijo_intervals_new lists, and frees any search that was here. It may
    ! outlast the solver. But with nonlinear constraints they share memory, so use both from one thread at a time.
    subroutine intervals_create(self, settings)
        class(armijo_intervals), intent(inout) :: self
        type(armijo_solver), intent(in) :: settings
        call self%free()
        self%handle = c_intervals_new(settings%handle)
        self%n = settings%size()
        if (.not. c_associated(self%handle)) return
        allocate (self%kept)
        if (associated(settings%kept)) call share_constraints(self%kept, settings%kept)
    end subroutine

    subroutine intervals_free(self)
        class(armijo_intervals), intent(inout) :: self
        call free_kept(self)
        call c_intervals_free(self%handle)
        self%handle = c_null_ptr
        self%n = 0
        if (allocated(self%refusal)) deallocate (self%refusal)
    end subroutine

    type(c_ptr) function intervals_c_handle(self)
        class(armijo_intervals), intent(in) :: self
        intervals_c_handle = self%handle
    end function

    integer(c_size_t) function intervals_size(self)
        class(armijo_intervals), intent(in) :: self
        intervals_size = self%n
    end function

    function intervals_message(self) result(text)
        class(armijo_intervals), intent(in) :: self
        character(len=:), allocatable :: text
        if (.not. c_associated(self%handle)) then
            text = 'the search has not been created, or has been freed; call create first, with a solver that exists'
        else if (allocated(self%refusal)) then
            text = trim(self%refusal)
        else
            call copy_message(self%handle, c_intervals_message(self%handle), text)
        end if
    end function

    ! Without grad, by finite differences. Without parameters, for all.
    recursive subroutine intervals_find(self, x, level, f, status, grad, parameters)
        class(armijo_intervals), intent(inout), target :: self
        real(c_double), intent(in), contiguous :: x(:)
        real(c_double), intent(in) :: level
        procedure(armijo_value_fn) :: f
        integer, intent(out), optional :: status
        procedure(armijo_gradient_fn), optional :: grad
        integer, intent(in), optional :: parameters(:)
        type(callbacks), target :: given
        type(c_funptr) :: gradient
        integer(c_size_t), allocatable, target :: chosen(:)
        integer(c_int) :: code
        if (cannot_search(self, x, parameters, chosen, status)) return
        given%f => f
        gradient = c_null_funptr
        if (present(grad)) then
            given%grad => grad
            gradient = c_funloc(call_gradient)
        end if
        code = c_intervals_find(self%handle, x, level, size(chosen, kind=c_size_t) - 1, c_loc(chosen), &
                                c_funloc(call_value), gradient, c_loc(given))
        call settle(self, code, status)
    end subroutine

    recursive subroutine intervals_find_fused(self, x, level, fg, status, parameters)
        class(armijo_intervals), intent(inout), target :: self
        real(c_double), intent(in), contiguous :: x(:)
        real(c_double), intent(in) :: level
        procedure(armijo_fused_fn) :: fg
        integer, intent(out), optional :: status
        integer, intent(in), optional :: parameters(:)
        type(callbacks), target :: given
        integer(c_size_t), allocatable, target :: chosen(:)
        integer(c_int) :: code
        if (cannot_search(self, x, parameters, chosen, status)) return
        given%fg => fg
        code = c_intervals_find_fused(self%handle, x, level, size(chosen, kind=c_size_t) - 1, c_loc(chosen), &
                                      c_funloc(call_fused), c_loc(given))
        call settle(self, code, status)
    end subroutine

    ! The same for m residuals. Unless errordef is set, the noise is estimated, and the ends follow Student's t.
    recursive subroutine intervals_find_least_squares(self, m, x, level, residuals, status, jacobian, parameters)
        class(armijo_intervals), intent(inout), target :: self
        integer, intent(in) :: m
        real(c_double), intent(in), contiguous :: x(:)
        real(c_double), intent(in) :: level
        procedure(armijo_residuals_fn) :: residuals
        integer, intent(out), optional :: status
        procedure(armijo_jacobian_fn), optional :: jacobian
        integer, intent(in), optional :: parameters(:)
        type(callbacks), target :: given
        type(c_funptr) :: derivatives
        integer(c_size_t), allocatable, target :: chosen(:)
        integer(c_int) :: code
        if (cannot_search(self, x, parameters, chosen, status)) return
        if (cannot_fit(self, m, residuals, jacobian, given, derivatives, status)) return
        code = c_intervals_find_least_squares(self%handle, count_of(m), x, level, size(chosen, kind=c_size_t) - 1, c_loc(chosen), &
                                              c_funloc(call_residuals), derivatives, c_loc(given))
        call settle(self, code, status)
    end subroutine

    ! In later searches, m functions of the parameters take their place, and m = 0 returns to those.
    ! The search keeps the procedure. Ask and tell needs none.
    subroutine intervals_set_quantities(self, m, quantities, status)
        class(armijo_intervals), intent(inout) :: self
        integer, intent(in) :: m
        procedure(armijo_quantities_fn), optional :: quantities
        integer, intent(out), optional :: status
        type(c_funptr) :: of_values
        type(c_ptr) :: user
        integer(c_int) :: code
        of_values = c_null_funptr
        user = c_null_ptr
        if (present(quantities)) of_values = c_funloc(call_residuals)
        if (holds_kept(self)) user = c_loc(self%kept%quantities)
        code = c_intervals_set_quantities(self%handle, int(m, c_size_t), of_values, user)
        if (code == armijo_ok) then
            self%kept%quantity_count = m
            if (present(quantities)) self%kept%quantities%residuals => quantities
        end if
        call settle(self, code, status)
    end subroutine

    ! The parameters or quantities of the next search.
    integer(c_size_t) function next_count(self)
        class(armijo_intervals), intent(in) :: self
        next_count = 0
        if (holds_kept(self)) next_count = self%kept%quantity_count
        if (next_count == 0) next_count = self%n
    end function

    ! Those of the last one, if it could start.
    integer(c_size_t) function last_count(self)
        class(armijo_intervals), intent(in) :: self
        last_count = whole(self%result('values_length'))
        if (last_count == 0) last_count = next_count(self)
    end function

    ! Sets chosen to the parameters as C counts them, with one spare entry, so that an empty list has an address too.
    logical function cannot_search(self, x, parameters, chosen, status)
        class(armijo_intervals), intent(inout) :: self
        real(c_double), intent(in) :: x(:)
        integer, intent(in), optional :: parameters(:)
        integer(c_size_t), allocatable, intent(out) :: chosen(:)
        integer, intent(out), optional :: status
        character(len=80) :: why
        integer(c_size_t) :: i, last
        cannot_search = misfits(self, 'x', x, status)
        if (cannot_search) return
        last = next_count(self)
        if (.not. present(parameters)) then
            chosen = [(i, i=0, last)]
        else if (all(parameters >= 1 .and. parameters <= last)) then
            chosen = [int(parameters, c_size_t) - 1, 0_c_size_t]
        else
            write (why, '(a, i0)') 'every entry of parameters must be from 1 to ', last
            call refuse(self, why, status)
            cannot_search = .true.
        end if
    end function

    subroutine intervals_stop(self, status)
        class(armijo_intervals), intent(in) :: self
        integer, intent(out), optional :: status
        type(armijo_intervals) :: same
        same%handle = self%handle
        call settle(same, c_intervals_stop(self%handle), status)
    end subroutine

    integer function intervals_get_status(self)
        class(armijo_intervals), intent(in) :: self
        intervals_get_status = c_intervals_get_status(self%handle)
    end function

    ! How an end was found. For a parameter or a side that does not exist, it is armijo_end_not_asked.
    integer function intervals_end(self, parameter, side)
        class(armijo_intervals), intent(in) :: self
        integer, intent(in) :: parameter, side
        real(c_double) :: unused
        intervals_end = c_intervals_end(self%handle, int(parameter, c_size_t) - 1, int(side, c_int), unused)
    end function

    function intervals_lower(self) result(values)
        class(armijo_intervals), intent(in) :: self
        real(c_double), allocatable :: values(:)
        values = ends_on(self, armijo_side_lower)
    end function

    function intervals_upper(self) result(values)
        class(armijo_intervals), intent(in) :: self
        real(c_double), allocatable :: values(:)
        values = ends_on(self, armijo_side_upper)
    end function

    function ends_on(self, side) result(values)
        class(armijo_intervals), intent(in) :: self
        integer, intent(in) :: side
        real(c_double), allocatable :: values(:)
        integer(c_size_t) :: i
        integer(c_int) :: unused
        allocate (values(last_count(self)))
        do i = 1, size(values, kind=c_size_t)
            unused = c_intervals_end(self%handle, i - 1, int(side, c_int), values(i))
        end do
    end function

    function intervals_cause(self, parameter, side) result(text)
        class(armijo_intervals), intent(in) :: self
        integer, intent(in) :: parameter, side
        character(len=:), allocatable :: text
        call copy_text(c_intervals_cause(self%handle, int(parameter, c_size_t) - 1, int(side, c_int)), text)
    end function

    ! The points in ascending order, and how far the least f lies above the minimum at each.
    subroutine intervals_profile(self, parameter, values, rises)
        class(armijo_intervals), intent(in) :: self
        integer, intent(in) :: parameter
        real(c_double), allocatable, intent(out) :: values(:), rises(:)
        real(c_double) :: value, rise
        allocate (values(0), rises(0))
        do while (c_intervals_profile(self%handle, int(parameter, c_size_t) - 1, size(values, kind=c_size_t), value, rise) /= 0)
            values = [values, value]
            rises = [rises, rise]
        end do
    end subroutine

    ! Before any search, these three have no entries.
    function intervals_x(self) result(values)
        class(armijo_intervals), intent(in) :: self
        real(c_double), allocatable :: values(:)
        allocate (values(self%n))
        if (c_intervals_x(self%handle, values) /= armijo_ok) values = values(:0)
    end function

    ! The parameters or the quantities at the given minimum.
    function intervals_values(self) result(values)
        class(armijo_intervals), intent(in) :: self
        real(c_double), allocatable :: values(:)
        allocate (values(last_count(self)))
        if (c_intervals_values(self%handle, values) /= armijo_ok) values = values(:0)
    end function

    function intervals_standard_errors(self) result(values)
        class(armijo_intervals), intent(in) :: self
        real(c_double), allocatable :: values(:)
        allocate (values(last_count(self)))
        if (c_intervals_standard_errors(self%handle, values) /= armijo_ok) values = values(:0)
    end function

    real(c_double) function intervals_result(self, name)
        class(armijo_intervals), intent(in) :: self
        character(len=*), intent(in) :: name
        intervals_result = c_intervals_result(self%handle, terminated(name))
    end function
