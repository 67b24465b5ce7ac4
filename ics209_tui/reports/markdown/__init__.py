"""The report in GitHub-flavoured Markdown, which also reads well raw."""
