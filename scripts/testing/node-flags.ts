/** A test's process ends before optimised code has paid for itself, and has no spare core to collect garbage on. */
export const SHORT_LIVED = ['--no-opt', '--max-semi-space-size=32', '--single-threaded-gc']
