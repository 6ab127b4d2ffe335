"""The plain table: `reading` has its grammar, and `writing` keeps to it."""
