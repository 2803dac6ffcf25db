"""The benchmark on problems that others wrote: NIST's regressions and small ones from CUTEst."""
