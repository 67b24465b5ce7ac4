"""The tests that are not run on Windows, besides those that open a pseudo-terminal or need a Unix program."""

FILES = {
    "tests/terminal/test_hang_up.py",  # signals
    "tests/store/test_two_users.py",  # Unix users and groups
    "tests/links/radio/test_direwolf.py",  # a network namespace
    "tests/test_installing.py",  # a POSIX shell
    "tests/test_manual.py",  # a POSIX shell, and symbolic links
    "tests/test_set_up_pages.py",  # a POSIX shell, and Dovecot
    "tests/terminal/test_painter.py",  # only the Unix driver uses it
}

# By the reason. Each is a test's name, or a pattern for its name and parameters.
TESTS = {
    "it needs a POSIX shell": [
        "test_completion_offers_commands_and_incidents",
        "test_the_commands_first_line_is_the_password_spaces_and_all",
        "test_the_password_may_come_from_a_command_that_is_told_whose_is_wanted",
        "test_an_oauth_token_is_asked_for_afresh_at_each_try",
        "test_a_command_that_fails_says_why_and_never_what_it_printed",
        "test_a_message_that_pat_posted_before_it_stalled_has_gone",
        "test_a_message_that_pat_drops_is_a_failure",
        "test_a_pat_that_was_never_set_up_is_told_how",
    ],
    "the test itself removes a read-only file, as only Unix allows": [
        "test_a_submit_killed_at_any_step_leaves_the_draft_or_the_whole_report",
        "test_one_damaged_file_marks_its_own_row_and_hides_nothing",
        "test_a_damaged_original_is_named_and_the_revision_still_opens",
        "test_an_unreadable_incident_is_named_and_no_total_looks_whole",
        "test_nothing_that_leaves_depends_on_what_is_held",
        "test_damage_and_links_are_named_and_the_rest_is_archived",
        "test_it_names_only_the_blocks_and_reports_that_hold_something",
        "test_an_altered_or_unreadable_file_stays_behind",
        "test_an_unreadable_report_is_missing_from_the_totals_but_a_draft_is_not",
        "test_what_the_totals_lack_is_named_in_order",
        "test_a_report_that_is_found_unreadable_gives_way_to_the_one_before",
        "test_a_damaged_record_is_named_and_never_taken_for_no_issue",
    ],
    "it needs a file name that is not Unicode, or a symbolic link": [
        "test_what_is_no_message_is_passed_over_without_a_word",
        "test_a_strangers_words_cannot_drive_the_terminal",
        "test_nothing_is_written_through_a_link_that_leads_out",
    ],
    "it expects Unix's words for an error": ["test_a_folder_that_is_not_there_is_a_failure"],
    "Windows has no file modes": [
        "test_a_personal_data_folder_is_private",
        "test_a_shared_data_folder_shares_what_it_adopts",
        "test_a_groups_data_folder_stays_the_groups_whatever_the_umask",
    ],
    "it looks for the tick that is drawn on Unix": [
        "test_the_section_bar_says_what_is_done_and_open",
        "test_each_state_of_a_section_has_a_sign_of_its_own",
    ],
}
