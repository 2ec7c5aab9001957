"""What is bought in each problem, with its approximation, augmentation and shares."""
