from django.urls import include, path

from timetable.web.public import data, excel, views

_of_owner = [
    path("", views.week, name="public-week"),
    path("subscribe/", views.subscribe, name="public-subscribe"),
    path("calendar.ics", data.feed, name="public-feed"),
    path("lessons.json", data.lessons, name="public-lessons"),
    path("timetable.xlsx", excel.part, name="public-excel"),
]

# Not `semester_id`, for which the middleware would spend a query on every request.
urlpatterns = [
    path("public/", views.home, name="public-home"),
    path("public/<int:number>/", views.index, name="public-index"),
    path("public/<int:number>/index.json", data.directory, name="public-directory"),
    path("public/<int:number>/timetable.xlsx", excel.whole, name="public-excel-whole"),
    path("public/<int:number>/<slug:kind>/<str:key>/", include(_of_owner)),
]
