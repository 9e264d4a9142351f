"""What the Learn page shows: searches, their narration and the formulations side by side."""
