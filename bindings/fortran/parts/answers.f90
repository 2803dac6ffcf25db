    ! ---- The answers that a solver and a search take alike ----

    ! Refuses a vector for tell that C would read beyond.
    logical function cannot_tell(self, vector, status)
        class(wrapper), intent(inout) :: self
        real(c_double), intent(in), optional :: vector(:)
        integer, intent(out), optional :: status
        type(c_ptr) :: room
        cannot_tell = .true.
        if (present(vector)) then
            if (answer_length(self) /= self%size()) then
                select case (open_request(self, room))
                case (armijo_need_residuals, armijo_need_jacobian)
                    call refuse(self, 'this request takes tell_residuals or tell_jacobian', status)
                    return
                case (armijo_need_constraints, armijo_need_constraint_jacobian)
                    call refuse(self, 'this request takes tell_constraints or tell_constraint_jacobian', status)
                    return
                case (armijo_need_quantities)
                    call refuse(self, 'this request takes tell_quantities', status)
                    return
                end select
            end if
        end if
        cannot_tell = misfits(self, 'the vector', vector, status)
    end function

    ! Answers a request for residuals, constraints, quantities or a sparse Jacobian.
    subroutine tell_values(self, request, name, values, status)
        class(wrapper), intent(inout) :: self
        integer, intent(in) :: request
        character(len=*), intent(in) :: name
        real(c_double), intent(in), contiguous, target :: values(:)
        integer, intent(out), optional :: status
        type(c_ptr) :: room
        if (cannot_answer(self, request, name, shape(values, c_size_t), room, status)) return
        call settle(self, tell_address(self, address(values)), status)
    end subroutine

    ! Answers one for a dense Jacobian.
    subroutine tell_matrix(self, request, jac, status)
        class(wrapper), intent(inout) :: self
        integer, intent(in) :: request
        real(c_double), intent(in) :: jac(:, :)
        integer, intent(out), optional :: status
        real(c_double), pointer :: rows(:, :)
        type(c_ptr) :: room
        if (cannot_answer(self, request, 'jac', shape(jac, c_size_t), room, status)) return
        call c_f_pointer(room, rows, [size(jac, 2, c_size_t), size(jac, 1, c_size_t)])
        rows = transpose(jac)
        call settle(self, tell_address(self, room), status)
    end subroutine

    ! Refuses an answer of another kind or shape than the open request's, which C cannot see.
    logical function cannot_answer(self, request, name, extents, room, status)
        class(wrapper), intent(inout) :: self
        integer, intent(in) :: request
        character(len=*), intent(in) :: name
        integer(c_size_t), intent(in) :: extents(:)
        type(c_ptr), intent(out) :: room
        integer, intent(out), optional :: status
        character(len=*), parameter :: listed = '(*(i0, :, " by "))'
        character(len=50) :: has, needs
        integer(c_size_t), allocatable :: wanted(:)
        integer(c_size_t) :: n
        cannot_answer = .true.
        if (open_request(self, room) /= request) then
            call refuse(self, name // ' was told, but the open request is not for it', status, armijo_out_of_order)
            return
        end if
        wanted = [answer_length(self)]
        n = self%size()
        if (size(extents) == 2 .and. mod(wanted(1), n) == 0) wanted = [wanted(1) / n, n]
        if (size(extents) == size(wanted)) cannot_answer = any(extents /= wanted)
        if (cannot_answer) then
            write (has, listed) extents
            write (needs, listed) wanted
            call refuse(self, name // ' has ' // trim(has) // ' entries, but the run needs ' // needs, status)
        end if
    end function

    integer(c_int) function open_request(self, room)
        class(wrapper), intent(in) :: self
        type(c_ptr), intent(out) :: room
        type(c_ptr) :: point
        if (is_search(self)) then
            open_request = c_intervals_ask(self%handle, point, room)
        else
            open_request = c_ask(self%handle, point, room)
        end if
    end function

    integer(c_int) function tell_address(self, answer)
        class(wrapper), intent(in) :: self
        type(c_ptr), intent(in) :: answer
        if (is_search(self)) then
            tell_address = c_intervals_tell(self%handle, 0.0_c_double, answer)
        else
            tell_address = c_tell(self%handle, 0.0_c_double, answer)
        end if
    end function

    integer(c_size_t) function answer_length(self)
        class(wrapper), intent(in) :: self
        answer_length = whole(asked_length(self))
    end function

    ! It is NaN for a handle that cannot be used.
    real(c_double) function asked_length(self)
        class(wrapper), intent(in) :: self
        if (is_search(self)) then
            asked_length = c_intervals_result(self%handle, terminated('answer_length'))
        else
            asked_length = c_result(self%handle, terminated('answer_length'))
        end if
    end function

    logical function is_search(self)
        class(wrapper), intent(in) :: self
        select type (self)
        class is (armijo_intervals)
            is_search = .true.
        class default
            is_search = .false.
        end select
    end function
