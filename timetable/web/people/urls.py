from django.urls import path

from timetable.web.people import accounts, views

urlpatterns = [
    path("people/", views.people, name="people"),
    path("people/new/", views.edit, name="person-add"),
    path("people/<int:user_id>/", views.edit, name="person-edit"),
    path("people/<int:user_id>/link/", views.link, name="person-link"),
    path("people/<int:user_id>/unlock/", views.unlock, name="person-unlock"),
    path("password/", accounts.ChangePassword.as_view(), name="password-change"),
    path("password/<uidb64>/<token>/", accounts.SetPassword.as_view(), name="password-set"),
]
