    ! ---- Conversions ----

    pure function terminated(text)
        character(len=*), intent(in) :: text
        character(kind=c_char, len=len_trim(text) + 1) :: terminated
        terminated = trim(text) // c_null_char
    end function

    subroutine copy_text(source, text)
        type(c_ptr), intent(in) :: source
        character(len=:), allocatable, intent(out) :: text
        character(kind=c_char), pointer :: letters(:)
        integer :: length
        text = ''
        if (.not. c_associated(source)) return
        call c_f_pointer(source, letters, [huge(length)])
        length = 0
        do while (letters(length + 1) /= c_null_char)
            length = length + 1
        end do
        if (length > 0) text = transfer(letters(:length), repeat(' ', length))
    end subroutine

    subroutine copy_values(source, values)
        type(c_ptr), intent(in) :: source
        real(c_double), intent(inout) :: values(:)
        real(c_double), pointer :: held(:)
        if (.not. c_associated(source)) return
        call c_f_pointer(source, held, shape(values, c_size_t))
        values = held
    end subroutine

    function vector_at(source, n) result(values)
        type(c_ptr), intent(in) :: source
        integer(c_size_t), intent(in) :: n
        real(c_double), allocatable :: values(:)
        allocate (values(merge(n, 0_c_size_t, c_associated(source))))
        call copy_values(source, values)
    end function

    ! The matrices are symmetric, so C's order by rows does not matter.
    subroutine copy_matrix(source, n, values)
        type(c_ptr), intent(in) :: source
        integer(c_size_t), intent(in) :: n
        real(c_double), allocatable, intent(out) :: values(:, :)
        real(c_double), pointer :: held(:, :)
        if (c_associated(source)) then
            call c_f_pointer(source, held, [n, n])
            allocate (values(n, n), source=held)
        else
            allocate (values(0, 0))
        end if
    end subroutine

    subroutine copy_columns(source, values)
        type(c_ptr), intent(in) :: source
        real(c_double), intent(inout) :: values(:, :)
        real(c_double), pointer :: held(:, :)
        if (.not. c_associated(source)) return
        call c_f_pointer(source, held, shape(values, c_size_t))
        values = held
    end subroutine

    ! NULL only for an array that is absent. An empty one has no address of its own, so it borrows one.
    type(c_ptr) function address(values)
        real(c_double), intent(in), target, optional :: values(:)
        real(c_double), target, save :: never_read
        address = c_null_ptr
        if (.not. present(values)) return
        address = c_loc(never_read)
        if (size(values, kind=c_size_t) > 0) address = c_loc(values(1))
    end function

    integer(c_size_t) function count_of(entries)
        integer, intent(in), optional :: entries
        count_of = 0
        if (present(entries)) count_of = int(max(entries, 0), c_size_t)
    end function

    ! A count that C gives as a double. It is 0 for the NaN of a dead handle.
    integer(c_size_t) function whole(number)
        real(c_double), intent(in) :: number
        whole = 0
        if (is_finite(number)) whole = int(number, c_size_t)
    end function

    ! By its bits, since a comparison could set off the caller's traps.
    logical function is_finite(number)
        real(c_double), intent(in) :: number
        is_finite = ibits(transfer(number, 0_c_int64_t), 52, 11) /= 2047
    end function
