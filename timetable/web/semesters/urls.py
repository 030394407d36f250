from django.urls import path

from timetable.web.semesters import views

urlpatterns = [
    path("", views.home, name="home"),
    path("semesters/", views.semester_list, name="semester-list"),
    path("semesters/<int:semester_id>/", views.semester_list, name="semester-home"),
]
