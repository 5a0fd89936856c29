"""What results say beside their numbers: findings, Rechenweg, readings and ranges."""
