"""The interval methods: how block sums or codes become an interval and a test."""
