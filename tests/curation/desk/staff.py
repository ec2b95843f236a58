from django.contrib.auth.models import Group, User


def user_with(*roles, name=None):
    """A member of staff in these roles, named after the first unless a name is given."""
    user = User.objects.create_user(name or roles[0].lower(), is_staff=True)
    user.groups.set([Group.objects.get(name=role) for role in roles])
    return user
