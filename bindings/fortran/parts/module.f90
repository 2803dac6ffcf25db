! armijo for Fortran 2008: armijo.h with arrays, strings and procedures. Compile this file with your program.
!
!     type(armijo_solver) :: solver
!     call solver%create(size(x))
!     call solver%set('gtol', 1d-8)
!     call solver%minimize_fused(x, fg, status)
!     print *, solver%message()
!     call solver%free()
!
! Wherever status is optional and left out, an error prints its message and stops the program.
!
! SPDX-License-Identifier: BSD-3-Clause
module armijo
    use, intrinsic :: iso_c_binding
    use, intrinsic :: iso_fortran_env, only: error_unit, output_unit
    implicit none
    private

    public :: armijo_version, armijo_status_name, armijo_status_help, armijo_status_success, armijo_option_info
    public :: armijo_value_fn, armijo_gradient_fn, armijo_fused_fn, armijo_progress_fn, armijo_preconditioner_fn
    public :: armijo_reduction_fn, armijo_end_name, armijo_many_value_fn, armijo_many_fused_fn
    public :: armijo_residuals_fn, armijo_jacobian_fn, armijo_constraints_fn, armijo_sparse_jacobian_fn
    public :: armijo_quantities_fn, armijo_critical_value, armijo_many_residuals_fn, armijo_many_jacobian_fn

    ! From armijo.h: the statuses, the requests of ask, the kinds and sides of an interval's ends, and C's functions.
    ! Status 0 is success, a positive one comes with a usable point, and a negative one is an error.
    include 'armijo.h'
    include 'wrapper.f90'
    include 'tables.f90'
    include 'solver.f90'
    include 'options.f90'
    include 'callbacks.f90'
    include 'kept_calls.f90'
    include 'minimize.f90'
    include 'reverse_communication.f90'
    include 'ask_and_tell.f90'
    include 'answers.f90'
    include 'results.f90'
    include 'least_squares.f90'
    include 'constraints.f90'
    include 'gradient_check.f90'
    include 'hessian.f90'
    include 'derived.f90'
    include 'intervals.f90'
    include 'intervals_ask_and_tell.f90'
    include 'many.f90'
    include 'many_least_squares.f90'
    include 'rounds.f90'
    include 'checkpoints.f90'
    include 'ranks.f90'
    include 'messages.f90'
    include 'conversions.f90'
contains
end module
