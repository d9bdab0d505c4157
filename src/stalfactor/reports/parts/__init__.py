"""What several documents share: words, columns, charts and annexes."""
