#!/bin/sh
# Installs the library, and builds and runs the Fortran tests against that copy.
# make/fortran.mk sets MAKE, FC and FFLAGS.
set -eu
prefix=$(mktemp -d)
trap 'rm -rf "$prefix"' EXIT
unset LD_LIBRARY_PATH

"$MAKE" -s install DESTDIR= PREFIX="$prefix" LIBDIR="$prefix/lib" >/dev/null
$FC $FFLAGS -J"$prefix" -c "$prefix/include/armijo.f90" -o "$prefix/armijo.o"
for module in support exact; do
    $FC $FFLAGS -J"$prefix" -c tests/fortran/$module.f90 -o "$prefix/$module.o"
done
tests='procedures loops fits constraints derived intervals intervals_of_fits many many_fits'
for test in $tests unchecked; do
    $FC $FFLAGS -J"$prefix" tests/fortran/$test.f90 "$prefix"/*.o -L"$prefix/lib" -Wl,-rpath,"$prefix/lib" -larmijo -o "$prefix/$test"
done

(cd "$prefix" && sh "$OLDPWD/tests/c/run.sh" $tests)
if "$prefix/unchecked" 2>"$prefix/complaint" || ! grep -q 'armijo: unknown option "gtoll"' "$prefix/complaint"; then
    echo "an error without a status did not stop the program with its message" >&2
    exit 1
fi
