rules:
  unpinned-uses:
    config:
      policies:
        # The workflows use only GitHub's own actions, with no secret and no right to write.
        actions/*: ref-pin
