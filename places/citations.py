from places.forms import CitationsFormField

__all__ = ["CitationsFormField"]
