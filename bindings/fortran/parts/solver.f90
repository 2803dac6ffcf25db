    ! A copy names the same solver. Nothing frees it but free.
    type, extends(wrapper), public :: armijo_solver
    contains
        generic :: create => create_default, create_wide
        generic :: set => set_real, set_single, set_integer, set_logical, set_text, set_vector
        procedure :: free, c_handle, message, unset, set_bounds, get_number, get_text
        procedure :: size => solver_size
        procedure :: minimize, minimize_fused, continue_fused
        procedure :: continue => continue_separate
        procedure :: advance, start, ask, tell, resume, display
        procedure :: pending, pending_point
        procedure :: stop => stop_run
        procedure :: get_status, covariance, correlation, standard_errors, apply_inverse_hessian
        procedure :: x => best_x
        procedure :: gradient => best_gradient
        procedure :: result => named_result
        procedure :: array => named_array
        procedure :: least_squares, continue_least_squares, tell_residuals, tell_jacobian
        procedure :: residuals => best_residuals
        procedure :: jacobian => best_jacobian
        generic :: set_linear_constraints => set_dense_rows, set_sparse_rows
        generic :: tell_constraint_jacobian => tell_dense_rows, tell_sparse_rows
        procedure :: set_constraints, set_sparse_constraints, tell_constraints
        procedure :: check_gradient, check_gradient_fused, start_check, worst_entry
        procedure :: measure_hessian, measure_hessian_fused, start_hessian, hessian
        procedure :: propagate, sandwich, start_propagation, start_sandwich, tell_quantities, value_errors, value_covariance
        procedure :: values => derived_values
        procedure :: save => save_file
        procedure :: load => load_file
        procedure :: save_bytes, load_bytes, set_reduction, refuse_reduction, withdraw
        procedure, private :: create_default, create_wide, set_dense_rows, set_sparse_rows, tell_dense_rows, tell_sparse_rows
        procedure, private :: set_real, set_single, set_integer, set_logical, set_text, set_vector
    end type

contains

    ! ---- Solvers ----

    ! It frees any solver that was here.
    subroutine create_wide(self, n)
        class(armijo_solver), intent(inout) :: self
        integer(c_int64_t), intent(in) :: n
        call self%free()
        self%handle = c_new(int(n, c_size_t))
        allocate (self%kept)
    end subroutine

    subroutine create_default(self, n)
        class(armijo_solver), intent(inout) :: self
        integer(c_int32_t), intent(in) :: n
        call self%create(int(n, c_int64_t))
    end subroutine

    subroutine free(self)
        class(armijo_solver), intent(inout) :: self
        call free_kept(self)
        call c_free(self%handle)
        self%handle = c_null_ptr
        if (allocated(self%refusal)) deallocate (self%refusal)
    end subroutine

    ! The armijo_solver *, for the parts of a program that are in C.
    type(c_ptr) function c_handle(self)
        class(armijo_solver), intent(in) :: self
        c_handle = self%handle
    end function

    integer(c_size_t) function solver_size(self)
        class(armijo_solver), intent(in) :: self
        solver_size = c_size(self%handle)
    end function

    function message(self) result(text)
        class(armijo_solver), intent(in) :: self
        character(len=:), allocatable :: text
        if (.not. c_associated(self%handle)) then
            text = 'the solver has not been created, or has been freed; call create first'
        else if (allocated(self%refusal)) then
            text = trim(self%refusal)
        else
            call copy_message(self%handle, c_message(self%handle), text)
        end if
    end function
