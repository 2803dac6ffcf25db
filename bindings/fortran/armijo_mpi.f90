! armijo with x or residuals split over the ranks of an MPI communicator. Compile it after armijo.f90, with your MPI's compiler.
!
!     call solver%create(local_n)
!     call armijo_set_comm(solver, MPI_COMM_WORLD)
!     call solver%minimize_fused(local_x, fg, status)   ! fg gives the global f
!
! SPDX-License-Identifier: BSD-3-Clause
module armijo_mpi
    use, intrinsic :: iso_c_binding
    use mpi_f08
    use armijo, only: armijo_solver
    implicit none
    private

    public :: armijo_set_comm

    ! For the communicators of mpi_f08, and the integers of the module mpi and of mpif.h. It must be
    ! an intracommunicator that outlives the solver's runs. MPI_COMM_NULL removes the reduction.
    interface armijo_set_comm
        module procedure set_typed_comm, set_integer_comm
    end interface

    ! A reduction is the message that armijo_mpi.h describes, which has so many entries before the values.
    integer, parameter :: head = 2
    real(c_double), parameter :: stays_on_comm = 1

contains

    subroutine set_typed_comm(solver, comm, status)
        class(armijo_solver), intent(inout) :: solver
        type(MPI_Comm), intent(in) :: comm
        integer, intent(out), optional :: status
        call set_integer_comm(solver, comm%MPI_VAL, status)
    end subroutine

    subroutine set_integer_comm(solver, comm, status)
        class(armijo_solver), intent(inout) :: solver
        integer, intent(in) :: comm
        integer, intent(out), optional :: status
        logical :: is_inter
        integer :: error
        if (comm == MPI_COMM_NULL%MPI_VAL) then
            call solver%set_reduction(status=status)
            return
        end if
        call MPI_Comm_test_inter(MPI_Comm(comm), is_inter, error)
        if (error /= MPI_SUCCESS .or. is_inter) then
            call solver%refuse_reduction('comm must be an intracommunicator; ' // &
                                         'MPI_Intercomm_merge makes one of an intercommunicator', status)
        else
            call solver%set_reduction(reduce, transfer(int(comm, c_intptr_t), c_null_ptr), status)
        end if
    end subroutine

    ! The communicator's error handler, which by default aborts, is set aside meanwhile.
    integer(c_int) function reduce(values, count, maxima, user) bind(c, name='')
        integer(c_size_t), value :: count, maxima
        real(c_double), intent(inout) :: values(count)
        type(c_ptr), value :: user
        real(c_double) :: mine(head + count), combined(head + count)
        type(MPI_Comm) :: comm
        type(MPI_Errhandler) :: handler
        integer :: error

        comm%MPI_VAL = int(transfer(user, 0_c_intptr_t))
        mine = [real(maxima, c_double), stays_on_comm, values]
        call MPI_Comm_get_errhandler(comm, handler, error)
        if (error == MPI_SUCCESS) then
            call MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN)
            call exchange(mine, combined, comm, error)
            call MPI_Comm_set_errhandler(comm, handler)
            call MPI_Errhandler_free(handler)
        end if
        if (error == MPI_SUCCESS) values = combined(head + 1:)
        reduce = int(error, c_int)
    end function

    subroutine exchange(mine, combined, comm, error)
        real(c_double), intent(in), contiguous :: mine(:)
        real(c_double), intent(out), contiguous :: combined(:)
        type(MPI_Comm), intent(in) :: comm
        integer, intent(out) :: error
        type(MPI_Datatype) :: whole
        type(MPI_Op) :: operation

        ! C's type, since MPI demands the same one of every rank.
        call MPI_Type_contiguous(size(mine), MPI_DOUBLE, whole, error)
        if (error /= MPI_SUCCESS) return
        call MPI_Type_commit(whole, error)
        ! Not commutative, so that MPI combines in the order of the ranks.
        if (error == MPI_SUCCESS) call MPI_Op_create(combine, .false., operation, error)
        if (error == MPI_SUCCESS) then
            call MPI_Allreduce(mine, combined, 1, whole, operation, comm, error)
            call MPI_Op_free(operation)
        end if
        call MPI_Type_free(whole)
    end subroutine

    subroutine combine(invec, inoutvec, len, datatype)
        type(c_ptr), value :: invec, inoutvec
        integer :: len
        type(MPI_Datatype) :: datatype
        real(c_double), pointer :: theirs(:, :), ours(:, :)
        integer :: bytes, item, last

        call MPI_Type_size(datatype, bytes)
        call c_f_pointer(invec, theirs, [bytes / 8, len])
        call c_f_pointer(inoutvec, ours, [bytes / 8, len])
        do item = 1, len
            last = head + nint(ours(1, item))
            ours(:last, item) = max(theirs(:last, item), ours(:last, item))
            ours(last + 1:, item) = theirs(last + 1:, item) + ours(last + 1:, item)
        end do
    end subroutine
end module
