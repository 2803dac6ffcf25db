    ! What every kind of handle needs to check sizes and report errors.
    type, abstract :: wrapper
        private
        type(c_ptr) :: handle = c_null_ptr
        ! Why the last call failed, where the library cannot say.
        character(len=:), allocatable :: refusal
        type(kept_calls), pointer :: kept => null()
    contains
        procedure(wrapper_message), deferred :: message
        procedure(wrapper_size), deferred :: size
        procedure(wrapper_pending), deferred :: pending
    end type

    abstract interface
        function wrapper_message(self) result(text)
            import
            class(wrapper), intent(in) :: self
            character(len=:), allocatable :: text
        end function
        integer(c_size_t) function wrapper_size(self)
            import
            class(wrapper), intent(in) :: self
        end function
        integer function wrapper_pending(self)
            import
            class(wrapper), intent(in) :: self
        end function
    end interface

contains

    ! ---- Errors ----

    ! Hands on what the library returned.
    subroutine settle(self, code, status)
        class(wrapper), intent(inout) :: self
        integer(c_int), intent(in) :: code
        integer, intent(out), optional :: status
        if (allocated(self%refusal)) deallocate (self%refusal)
        call report(self, int(code), status)
    end subroutine

    subroutine refuse(self, why, status, code)
        class(wrapper), intent(inout) :: self
        character(len=*), intent(in) :: why
        integer, intent(out), optional :: status
        integer, intent(in), optional :: code
        self%refusal = why
        if (present(code)) then
            call report(self, code, status)
        else
            call report(self, armijo_bad_argument, status)
        end if
    end subroutine

    subroutine report(self, code, status)
        class(wrapper), intent(in) :: self
        integer, intent(in) :: code
        integer, intent(out), optional :: status
        if (present(status)) then
            status = code
        else if (code < 0) then
            write (error_unit, '(2a)') 'armijo: ', self%message()
            error stop 1
        end if
    end subroutine

    ! Refuses an array that has not n entries, which C cannot see.
    logical function misfits(self, name, values, status)
        class(wrapper), intent(inout) :: self
        character(len=*), intent(in) :: name
        real(c_double), intent(in), optional :: values(:)
        integer, intent(out), optional :: status
        character(len=60) :: sizes
        misfits = .false.
        if (present(values)) misfits = size(values, kind=c_size_t) /= self%size()
        if (misfits) then
            write (sizes, '(a, i0, a, i0)') ' has ', size(values, kind=c_size_t), ' entries, but n is ', self%size()
            call refuse(self, name // trim(sizes), status)
        else
            call settle(self, int(armijo_ok, c_int), status)
        end if
    end function

    ! The same at the start of a run, where other ranks must hear of it.
    logical function cannot_start(self, name, values, status)
        class(armijo_solver), intent(inout) :: self
        character(len=*), intent(in) :: name
        real(c_double), intent(in) :: values(:)
        integer, intent(out), optional :: status
        if (size(values, kind=c_size_t) /= self%size()) call self%withdraw(status)
        cannot_start = misfits(self, name, values, status)
    end function

    logical function not_pending(self, k, status)
        class(wrapper), intent(inout) :: self
        integer, intent(in) :: k
        integer, intent(out), optional :: status
        character(len=80) :: why
        integer :: points
        points = self%pending()
        not_pending = k < 1 .or. k > points
        if (not_pending) then
            write (why, '(a, i0, a, i0)') 'pending point ', k, ' was asked for, and there are ', points
            call refuse(self, why, status)
        end if
    end function
