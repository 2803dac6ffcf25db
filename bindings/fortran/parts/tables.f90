    ! ---- Statuses and tables. Where C gives NULL, text is empty. ----

    function armijo_version() result(text)
        character(len=:), allocatable :: text
        call copy_text(c_version(), text)
    end function

    function armijo_status_name(status) result(text)
        integer, intent(in) :: status
        character(len=:), allocatable :: text
        call copy_text(c_status_name(int(status, c_int)), text)
    end function

    function armijo_status_help(status) result(text)
        integer, intent(in) :: status
        character(len=:), allocatable :: text
        call copy_text(c_status_help(int(status, c_int)), text)
    end function

    logical function armijo_status_success(status)
        integer, intent(in) :: status
        armijo_status_success = c_status_success(int(status, c_int)) /= 0
    end function

    function armijo_end_name(kind) result(text)
        integer, intent(in) :: kind
        character(len=:), allocatable :: text
        call copy_text(c_end_name(int(kind, c_int)), text)
    end function

    ! Rows count from 1.
    function armijo_option_info(row, field) result(text)
        integer, intent(in) :: row
        character(len=*), intent(in) :: field
        character(len=:), allocatable :: text
        call copy_text(c_option_info(int(row, c_size_t) - 1, terminated(field)), text)
    end function
