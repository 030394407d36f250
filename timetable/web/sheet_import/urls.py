from django.urls import path

from timetable.web.sheet_import import views

_UPLOAD = "semesters/<int:semester_id>/import/sheets/<int:upload_id>/"

urlpatterns = [
    path("semesters/<int:semester_id>/import/sheets/", views.upload_file, name="sheet-upload"),
    path(_UPLOAD, views.columns, name="sheet-columns"),
    path(f"{_UPLOAD}summary/", views.review, name="sheet-summary"),
]
