"""PDFs: what they carry, and what their pages draw. Nothing in them is run or unpacked to disk."""
