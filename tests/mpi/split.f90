! The Fortran modules, with x or residuals split over the ranks and traps on.
module split_problem
    use mpi_f08
    use support
    implicit none

    integer :: first, last

contains

    subroutine split_rosenbrock(x, f, g)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: f, g(:)
        real(dp) :: mine(n), whole(n), gradient(n)
        mine = 0
        mine(first:last) = x
        call MPI_Allreduce(mine, whole, n, MPI_REAL8, MPI_SUM, MPI_COMM_WORLD)
        call rosenbrock(whole, f, gradient)
        g = gradient(first:last)
    end subroutine

    subroutine deviations(x, r)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: r(:)
        integer :: i
        r = x(1) - [(i, i=first, last)]
    end subroutine

    subroutine ones(x, jacobian)
        real(dp), intent(in) :: x(:)
        real(dp), intent(out) :: jacobian(:, :)
        jacobian(:, :size(x)) = 1
    end subroutine
end module

program split
    use armijo_mpi
    use split_problem
    implicit none

    type(armijo_solver) :: solver
    real(dp) :: expected(n)
    integer :: rank, ranks, provided

    call MPI_Init_thread(MPI_THREAD_FUNNELED, provided)
    call MPI_Comm_rank(MPI_COMM_WORLD, rank)
    call MPI_Comm_size(MPI_COMM_WORLD, ranks)
    expected = undisturbed()
    call solve_on(rank * n / ranks + 1, (rank + 1) * n / ranks)
    call solve_on(1, merge(n, 0, rank == ranks - 1))
    call fit_on(rank * n / ranks + 1, (rank + 1) * n / ranks)
    call fit_on(1, merge(n, 0, rank == ranks - 1))
    call solver%free()
    call MPI_Finalize()
    call finish(quiet=rank > 0)

contains

    subroutine solve_on(from, to)
        integer, intent(in) :: from, to
        real(dp) :: x(from:to), again(from:to), f, g(from:to), too_long(n + 1)
        character(len=60) :: task
        integer :: status
        first = from
        last = to
        call solver%create(size(x))
        call armijo_set_comm(solver, MPI_COMM_WORLD)
        call solver%set_bounds(upper=spread(100.0_dp, 1, size(x)))
        x = start(from:to)
        call solver%minimize_fused(x, split_rosenbrock, status)
        call check_says(solver, status, armijo_converged, 'converged')
        call check(all(abs(x - expected(from:to)) < 1e-5_dp), 'the answer of one process')

        call armijo_set_comm(solver, MPI_COMM_WORLD%MPI_VAL)
        again = start(from:to)
        task = 'START'
        do while (task == 'START' .or. task == 'FG' .or. task == 'NEW_X')
            call solver%advance(again, f, g, task)
            if (task == 'FG') call split_rosenbrock(again, f, g)
        end do
        call check(task(1:4) == 'CONV' .and. same_bits(again, x), 'the same from advance, with an integer communicator')

        too_long = 0
        if (rank == 0) then
            call solver%minimize_fused(too_long, split_rosenbrock, status)
            call check_says(solver, status, armijo_bad_argument, 'x has 7 entries')
        else
            call solver%minimize_fused(x, split_rosenbrock, status)
            call check_says(solver, status, armijo_rank_failed, 'another rank')
        end if

        call armijo_set_comm(solver, MPI_COMM_NULL)
        if (size(x) < 2) return
        call solver%minimize_fused(x, rosenbrock)
        call check(nint(solver%result('reductions')) == 0, 'no reduction after MPI_COMM_NULL')
    end subroutine

    subroutine fit_on(from, to)
        integer, intent(in) :: from, to
        real(dp) :: x(1)
        integer :: status
        first = from
        last = to
        call solver%create(1)
        call armijo_set_comm(solver, MPI_COMM_WORLD)
        x = 0
        call solver%least_squares(to - from + 1, x, deviations, status, ones)
        call check_says(solver, status, armijo_converged, 'converged')
        call check(abs(x(1) - (n + 1) / 2.0_dp) < 1e-9_dp, 'the mean of all the points')
        call check(nint(solver%result('degrees_of_freedom')) == n - 1, 'the degrees of freedom of all the points')

        call solver%least_squares(merge(-1, to - from + 1, rank == 0), x, deviations, status)
        call check(status == merge(armijo_bad_argument, armijo_rank_failed, rank == 0), 'a negative m is no empty rank')
    end subroutine
end program
