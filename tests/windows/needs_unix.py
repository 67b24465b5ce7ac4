"""The tests that are not run on Windows, besides those that open a pseudo-terminal or need a Unix program."""

FILES = {
    "tests/terminal/test_hang_up.py",  # signals
    "tests/store/test_two_users.py",  # Unix users and groups
    "tests/test_installing.py",  # a POSIX shell
}

# By the reason. Each is a test's name, or a pattern for its name and parameters.
TESTS = {}
