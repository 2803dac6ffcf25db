    ! ---- Results. Before any run, x and the gradient have no entries. ----

    integer function get_status(self)
        class(armijo_solver), intent(in) :: self
        get_status = c_get_status(self%handle)
    end function

    function best_x(self) result(values)
        class(armijo_solver), intent(in) :: self
        real(c_double), allocatable :: values(:)
        values = vector_at(c_x(self%handle), self%size())
    end function

    function best_gradient(self) result(values)
        class(armijo_solver), intent(in) :: self
        real(c_double), allocatable :: values(:)
        values = vector_at(c_gradient(self%handle), self%size())
    end function

    ! These three have entries only under option covariance, or after least squares.
    function covariance(self) result(values)
        class(armijo_solver), intent(in) :: self
        real(c_double), allocatable :: values(:, :)
        call copy_matrix(c_covariance(self%handle), self%size(), values)
    end function

    function correlation(self) result(values)
        class(armijo_solver), intent(in) :: self
        real(c_double), allocatable :: values(:, :)
        integer(c_size_t) :: length
        call copy_matrix(c_array(self%handle, terminated('correlation'), length), self%size(), values)
    end function

    function standard_errors(self) result(values)
        class(armijo_solver), intent(in) :: self
        real(c_double), allocatable :: values(:)
        values = vector_at(c_standard_errors(self%handle), self%size())
    end function

    real(c_double) function named_result(self, name)
        class(armijo_solver), intent(in) :: self
        character(len=*), intent(in) :: name
        named_result = c_result(self%handle, terminated(name))
    end function

    ! It has no entries where there is no such array. A matrix is in C's order, by rows.
    function named_array(self, name) result(values)
        class(armijo_solver), intent(in) :: self
        character(len=*), intent(in) :: name
        real(c_double), allocatable :: values(:)
        type(c_ptr) :: source
        integer(c_size_t) :: length
        source = c_array(self%handle, terminated(name), length)
        values = vector_at(source, length)
    end function

    subroutine apply_inverse_hessian(self, v, out, status)
        class(armijo_solver), intent(inout) :: self
        real(c_double), intent(in), contiguous :: v(:)
        real(c_double), intent(inout), contiguous :: out(:)
        integer, intent(out), optional :: status
        if (misfits(self, 'v', v, status)) return
        if (misfits(self, 'out', out, status)) return
        call settle(self, c_apply_inverse_hessian(self%handle, v, out), status)
    end subroutine
