    ! ---- Constraints. They last from run to run, and a setter that is given none removes those of its kind. ----
    !
    ! A side that is left out has no limits, and equal limits make an equality. A sparse matrix is by rows:
    ! row i has the entries from starts(i) to starts(i + 1) - 1, in those columns. Both count from 1.

    ! lower <= matmul(matrix, x) <= upper.
    subroutine set_dense_rows(self, matrix, lower, upper, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in) :: matrix(:, :)
        real(c_double), intent(in), contiguous, target, optional :: lower(:), upper(:)
        integer, intent(out), optional :: status
        real(c_double), allocatable :: rows(:, :)
        integer(c_size_t) :: m
        integer :: failure
        m = size(matrix, 1, c_size_t)
        if (limits_misfit(self, m, lower, upper, status)) return
        if (m > 0) then
            if (misfits(self, 'a row of the matrix', matrix(1, :), status)) return
        end if
        allocate (rows(size(matrix, 2, c_size_t), m), stat=failure)
        if (lacks_memory(self, failure, status)) return
        rows = transpose(matrix)
        call settle(self, c_set_linear_constraints(self%handle, m, address(lower), address(upper), rows, c_null_ptr, c_null_ptr), &
                    status)
    end subroutine

    ! The same for a sparse matrix.
    subroutine set_sparse_rows(self, entries, starts, columns, lower, upper, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in), contiguous :: entries(:)
        integer, intent(in) :: starts(:), columns(:)
        real(c_double), intent(in), contiguous, target, optional :: lower(:), upper(:)
        integer, intent(out), optional :: status
        integer(c_size_t), allocatable, target :: c_starts(:), c_columns(:)
        integer(c_size_t) :: m
        m = size(starts, kind=c_size_t) - 1
        if (bad_pattern(self, starts, columns, c_starts, c_columns, status)) return
        if (limits_misfit(self, m, lower, upper, status)) return
        if (miscounts(self, 'the matrix', size(entries, kind=c_size_t), size(columns, kind=c_size_t), status)) return
        call settle(self, c_set_linear_constraints(self%handle, m, address(lower), address(upper), entries, &
                                                   c_loc(c_starts), c_loc(c_columns)), status)
    end subroutine

    ! lower <= c(x) <= upper, for m functions. Finite differences stand in without jacobian, and for any row in which
    ! it writes a NaN. The solver keeps both procedures for its later runs. Ask and tell needs neither.
    subroutine set_constraints(self, m, values, jacobian, lower, upper, status)
        class(armijo_solver), intent(inout) :: self
        integer, intent(in) :: m
        procedure(armijo_constraints_fn), optional :: values
        procedure(armijo_jacobian_fn), optional :: jacobian
        real(c_double), intent(in), contiguous, target, optional :: lower(:), upper(:)
        integer, intent(out), optional :: status
        type(callbacks) :: given
        type(callbacks), pointer :: calls
        type(c_funptr) :: of_values, of_jacobian
        integer :: failure
        if (cannot_take(self, int(m, c_size_t), values, lower, upper, given, of_values, status)) return
        of_jacobian = c_null_funptr
        if (present(jacobian)) then
            given%jacobian => jacobian
            of_jacobian = c_funloc(call_jacobian)
            allocate (given%jac(m, self%size()), stat=failure)
            if (lacks_memory(self, failure, status)) return
        end if
        calls => lasting(given)
        call keep_calls(self, calls, c_set_constraints(self%handle, int(m, c_size_t), address(lower), address(upper), &
                                                       of_values, of_jacobian, c_loc(calls)), status)
    end subroutine

    ! The same for a sparse Jacobian. There are size(starts) - 1 functions.
    subroutine set_sparse_constraints(self, starts, columns, values, jacobian, lower, upper, status)
        class(armijo_solver), intent(inout) :: self
        integer, intent(in) :: starts(:), columns(:)
        procedure(armijo_constraints_fn), optional :: values
        procedure(armijo_sparse_jacobian_fn), optional :: jacobian
        real(c_double), intent(in), contiguous, target, optional :: lower(:), upper(:)
        integer, intent(out), optional :: status
        type(callbacks) :: given
        type(callbacks), pointer :: calls
        type(c_funptr) :: of_values, of_jacobian
        integer(c_size_t), allocatable :: c_starts(:), c_columns(:)
        integer(c_size_t) :: m
        integer(c_int) :: code
        m = size(starts, kind=c_size_t) - 1
        if (bad_pattern(self, starts, columns, c_starts, c_columns, status)) return
        if (cannot_take(self, m, values, lower, upper, given, of_values, status)) return
        of_jacobian = c_null_funptr
        if (present(jacobian)) then
            given%sparse_jacobian => jacobian
            given%entries = size(columns, kind=c_size_t)
            of_jacobian = c_funloc(call_sparse_jacobian)
        end if
        calls => lasting(given)
        code = c_set_sparse_constraints(self%handle, m, address(lower), address(upper), c_starts, c_columns, &
                                        of_values, of_jacobian, c_loc(calls))
        call keep_calls(self, calls, code, status)
    end subroutine

    ! What those two have in common, before the call into C.
    logical function cannot_take(self, m, values, lower, upper, given, of_values, status)
        class(armijo_solver), intent(inout) :: self
        integer(c_size_t), intent(in) :: m
        procedure(armijo_constraints_fn), optional :: values
        real(c_double), intent(in), optional :: lower(:), upper(:)
        type(callbacks), intent(inout) :: given
        type(c_funptr), intent(out) :: of_values
        integer, intent(out), optional :: status
        of_values = c_null_funptr
        if (present(values)) then
            given%residuals => values
            of_values = c_funloc(call_residuals)
        end if
        cannot_take = .true.
        if (.not. associated(self%kept)) then
            call refuse(self, 'the constraints cannot be set from a progress procedure', status)
        else if (m < 0) then
            call refuse(self, 'm is ' // trim(decimal(m)) // '; it cannot be negative', status)
        else
            cannot_take = limits_misfit(self, m, lower, upper, status)
        end if
    end function

    ! And after it. A refusal leaves the earlier procedures in force.
    subroutine keep_calls(self, calls, code, status)
        class(armijo_solver), intent(inout) :: self
        type(callbacks), pointer, intent(inout) :: calls
        integer(c_int), intent(in) :: code
        integer, intent(out), optional :: status
        if (code == armijo_ok) then
            call let_go(self%kept%constraints)
            self%kept%constraints => calls
        else
            call let_go(calls)
        end if
        call settle(self, code, status)
    end subroutine

    ! Refuses a pattern that C could not read, or would describe in indices from 0. Otherwise it makes C's.
    logical function bad_pattern(self, starts, columns, c_starts, c_columns, status)
        class(armijo_solver), intent(inout) :: self
        integer, intent(in) :: starts(:), columns(:)
        integer(c_size_t), allocatable, intent(out) :: c_starts(:), c_columns(:)
        integer, intent(out), optional :: status
        integer(c_size_t) :: n, after_last
        integer :: failure
        n = self%size()
        after_last = size(columns, kind=c_size_t) + 1
        bad_pattern = .true.
        if (size(starts) == 0) then
            call refuse(self, 'starts is empty; it must have one entry more than there are constraints', status)
        else if (starts(1) /= 1 .or. starts(size(starts)) /= after_last) then
            call refuse(self, 'starts must run from 1 to size(columns) + 1, which is ' // decimal(after_last), status)
        else if (any(columns < 1 .or. columns > n)) then
            call refuse(self, 'columns must lie between 1 and n, which is ' // decimal(n), status)
        else
            allocate (c_starts(size(starts)), c_columns(max(size(columns), 1)), stat=failure) ! an empty one has no address
            bad_pattern = lacks_memory(self, failure, status)
            if (bad_pattern) return
            c_starts(:) = starts - 1_c_size_t
            c_columns(:size(columns)) = columns - 1_c_size_t
        end if
    end function

    logical function limits_misfit(self, m, lower, upper, status)
        class(armijo_solver), intent(inout) :: self
        integer(c_size_t), intent(in) :: m
        real(c_double), intent(in), optional :: lower(:), upper(:)
        integer, intent(out), optional :: status
        limits_misfit = .false.
        if (present(lower)) limits_misfit = miscounts(self, 'lower', size(lower, kind=c_size_t), m, status)
        if (limits_misfit) return
        if (present(upper)) limits_misfit = miscounts(self, 'upper', size(upper, kind=c_size_t), m, status)
    end function

    logical function miscounts(self, name, has, needs, status)
        class(wrapper), intent(inout) :: self
        character(len=*), intent(in) :: name
        integer(c_size_t), intent(in) :: has, needs
        integer, intent(out), optional :: status
        miscounts = has /= needs
        if (.not. miscounts) return
        call refuse(self, name // ' has ' // trim(decimal(has)) // ' entries, but must have ' // decimal(needs), status)
    end function

    logical function lacks_memory(self, failure, status)
        class(armijo_solver), intent(inout) :: self
        integer, intent(in) :: failure
        integer, intent(out), optional :: status
        lacks_memory = failure /= 0
        if (lacks_memory) call refuse(self, 'out of memory for the constraints', status, armijo_out_of_memory)
    end function

    ! Answers armijo_need_constraints.
    subroutine tell_constraints(self, c, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in) :: c(:)
        integer, intent(out), optional :: status
        call tell_values(self, armijo_need_constraints, 'c', c, status)
    end subroutine

    ! These answer armijo_need_constraint_jacobian. Without a Jacobian, call tell with no vector.
    subroutine tell_dense_rows(self, jac, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in) :: jac(:, :)
        integer, intent(out), optional :: status
        call tell_matrix(self, armijo_need_constraint_jacobian, jac, status)
    end subroutine

    subroutine tell_sparse_rows(self, entries, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in) :: entries(:)
        integer, intent(out), optional :: status
        call tell_values(self, armijo_need_constraint_jacobian, 'the Jacobian', entries, status)
    end subroutine
