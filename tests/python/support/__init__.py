"""What the tests need besides fixtures."""
