"""The Installation tab: the plan and the table of jets."""
