"""What can be done with records. It knows no request, form or template."""
