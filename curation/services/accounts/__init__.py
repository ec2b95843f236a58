"""Who works here: invitations, what each person says of themselves, and mail to them."""
