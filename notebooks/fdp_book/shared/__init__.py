"""What several chapters use: captions, steppers, the editor, and common pictures."""
