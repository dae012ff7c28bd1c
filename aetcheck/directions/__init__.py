"""Search directions and proximity measures. Only this package knows which form a formula had."""
