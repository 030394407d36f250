"""Who may open which route. Every view but those marked `login_not_required` goes through here."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin


def may(user: Any, route: str, **arguments: Any) -> bool:
    """Whether the user may open the named route with these arguments from its address."""
    return bool(user.is_active and (user.is_staff or route == "logout"))


class PermissionMiddleware(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: dict[str, Any]
    ) -> HttpResponse | None:
        assert request.resolver_match is not None
        route = request.resolver_match.view_name
        if getattr(view, "login_required", True) and not may(request.user, route, **kwargs):
            raise PermissionDenied
        return None
