from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render


def home(request: HttpRequest) -> HttpResponse:
    return redirect("semester-list")


def semester_list(request: HttpRequest, semester_id: int = 0) -> HttpResponse:
    return render(request, "base.html")
