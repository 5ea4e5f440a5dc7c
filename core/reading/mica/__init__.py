"""Reads what people type under a multi-incident plan: orders, unit and emergency names, and answers."""
