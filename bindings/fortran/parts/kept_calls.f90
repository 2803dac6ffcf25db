    ! What outlasts a call. Copies of a solver or a search point to the same one.
    type :: kept_calls
        ! C has its address in a solver and in each search made from that, so it is replaced and never changed.
        type(callbacks), pointer :: constraints => null()
        ! Those of a search's next start, or 0 for the parameters.
        integer(c_size_t) :: quantity_count = 0
        type(callbacks) :: quantities
    end type

contains

    ! ---- Procedures that are kept ----

    ! Moves given to an address that lasts.
    function lasting(given) result(calls)
        type(callbacks), intent(inout) :: given
        type(callbacks), pointer :: calls
        real(c_double), allocatable :: jac(:, :)
        call move_alloc(given%jac, jac) ! or it would be copied
        allocate (calls, source=given)
        call move_alloc(jac, calls%jac)
    end function

    subroutine share_constraints(kept, from)
        type(kept_calls), intent(inout) :: kept
        type(kept_calls), intent(in) :: from
        kept%constraints => from%constraints
        if (associated(kept%constraints)) kept%constraints%keepers = kept%constraints%keepers + 1
    end subroutine

    subroutine let_go(calls)
        type(callbacks), pointer, intent(inout) :: calls
        if (.not. associated(calls)) return
        calls%keepers = calls%keepers - 1
        if (calls%keepers == 0) deallocate (calls)
        nullify (calls)
    end subroutine

    ! If the handle is dead, a copy has done this already, and kept dangles.
    subroutine free_kept(self)
        class(wrapper), intent(inout) :: self
        if (holds_kept(self)) then
            call let_go(self%kept%constraints)
            deallocate (self%kept)
        end if
        nullify (self%kept)
    end subroutine

    ! Only a handle that no copy has freed has results.
    logical function holds_kept(self)
        class(wrapper), intent(in) :: self
        holds_kept = associated(self%kept)
        if (holds_kept) holds_kept = is_finite(asked_length(self))
    end function
