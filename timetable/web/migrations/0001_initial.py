import uuid

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Department",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                ("name", models.CharField(verbose_name="name")),
            ],
            options={
                "verbose_name": "department",
                "verbose_name_plural": "departments",
                "ordering": ["position", "pk"],
                "abstract": False,
                "default_related_name": "departments",
            },
        ),
        migrations.CreateModel(
            name="Discipline",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                ("name", models.CharField(verbose_name="name")),
            ],
            options={
                "verbose_name": "discipline",
                "verbose_name_plural": "disciplines",
                "ordering": ["position", "pk"],
                "abstract": False,
                "default_related_name": "disciplines",
            },
        ),
        migrations.CreateModel(
            name="Faculty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                ("name", models.CharField(verbose_name="name")),
            ],
            options={
                "verbose_name": "faculty",
                "verbose_name_plural": "faculties",
                "ordering": ["position", "pk"],
                "abstract": False,
                "default_related_name": "faculties",
            },
        ),
        migrations.CreateModel(
            name="Semester",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(verbose_name="name")),
                (
                    "weeks",
                    models.PositiveSmallIntegerField(
                        default=16,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="teaching weeks",
                    ),
                ),
                (
                    "first_day",
                    models.DateField(
                        blank=True,
                        help_text="Any date in week 1, which is odd.",
                        null=True,
                        verbose_name="first day",
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(
                        blank=True, help_text="Like Europe/Moscow.", verbose_name="time zone"
                    ),
                ),
                (
                    "hours_per_slot",
                    models.FloatField(
                        default=2,
                        validators=[django.core.validators.MinValueValidator(0.1)],
                        verbose_name="academic hours in a slot",
                    ),
                ),
                ("day_names", models.JSONField(default=list, editable=False)),
                ("institution", models.CharField(blank=True, verbose_name="institution")),
                (
                    "approver_position",
                    models.CharField(blank=True, verbose_name="approver's position"),
                ),
                ("approver_name", models.CharField(blank=True, verbose_name="approver's name")),
                ("unchecked", models.PositiveIntegerField(default=0, editable=False)),
                ("created", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                ("revision", models.UUIDField(default=uuid.uuid4, editable=False)),
            ],
            options={
                "verbose_name": "semester",
                "verbose_name_plural": "semesters",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Group",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                ("name", models.CharField(verbose_name="name")),
                ("size", models.PositiveIntegerField(verbose_name="students")),
                ("splits", models.JSONField(blank=True, default=list, verbose_name="subgroups")),
                ("year", models.PositiveIntegerField(blank=True, null=True, verbose_name="year")),
                (
                    "faculty",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to="timetable.faculty",
                        verbose_name="faculty",
                    ),
                ),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.semester",
                        verbose_name="semester",
                    ),
                ),
            ],
            options={
                "verbose_name": "group",
                "verbose_name_plural": "groups",
                "ordering": ["position", "pk"],
                "abstract": False,
                "default_related_name": "groups",
            },
        ),
        migrations.CreateModel(
            name="LoadRow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                ("code", models.CharField(verbose_name="id")),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        help_text="lecture, practice, lab, sport or any other word.",
                        verbose_name="kind",
                    ),
                ),
                (
                    "per_week",
                    models.FloatField(
                        default=1,
                        help_text="In halves: 1.5 is one weekly lesson and one fortnightly.",
                        verbose_name="lessons a week",
                    ),
                ),
                (
                    "length",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="slots in a lesson",
                    ),
                ),
                ("weeks", models.JSONField(blank=True, null=True, verbose_name="weeks")),
                (
                    "students",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Leave blank to count the groups.",
                        null=True,
                        verbose_name="students",
                    ),
                ),
                (
                    "needs",
                    models.JSONField(blank=True, default=list, verbose_name="room features needed"),
                ),
                (
                    "room_need",
                    models.CharField(
                        choices=[
                            ("required", "Needs a room"),
                            ("optional", "May do without a room"),
                            ("none", "Takes no room"),
                        ],
                        default="required",
                        verbose_name="room",
                    ),
                ),
                ("tags", models.JSONField(blank=True, default=list, verbose_name="tags")),
                (
                    "hours",
                    models.FloatField(blank=True, null=True, verbose_name="hours in the semester"),
                ),
                (
                    "department",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to="timetable.department",
                        verbose_name="department",
                    ),
                ),
                (
                    "discipline",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        to="timetable.discipline",
                        verbose_name="discipline",
                    ),
                ),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.semester",
                        verbose_name="semester",
                    ),
                ),
            ],
            options={
                "verbose_name": "load row",
                "verbose_name_plural": "load rows",
                "ordering": ["position", "pk"],
                "abstract": False,
                "default_related_name": "load",
            },
        ),
        migrations.CreateModel(
            name="Audience",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                (
                    "split",
                    models.CharField(
                        blank=True, help_text="Blank for the usual subgroups.", verbose_name="split"
                    ),
                ),
                (
                    "part",
                    models.PositiveSmallIntegerField(
                        default=0, help_text="0 for the whole group.", verbose_name="subgroup"
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="attendance",
                        to="timetable.group",
                        verbose_name="group",
                    ),
                ),
                (
                    "row",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="audience",
                        to="timetable.loadrow",
                    ),
                ),
            ],
            options={
                "verbose_name": "group of a load row",
                "verbose_name_plural": "groups of a load row",
                "ordering": ["position", "pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Member",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("administrator", "Administrator"),
                            ("scheduler", "Scheduler"),
                            ("editor", "Department editor"),
                            ("teacher", "Teacher"),
                        ],
                        verbose_name="role",
                    ),
                ),
                ("department", models.CharField(blank=True, verbose_name="department")),
                ("teacher", models.CharField(blank=True, verbose_name="teacher")),
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="member",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Holiday",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="holidays",
                        to="timetable.semester",
                    ),
                ),
            ],
            options={
                "verbose_name": "holiday",
                "verbose_name_plural": "holidays",
                "ordering": ["date"],
            },
        ),
        migrations.AddField(
            model_name="faculty",
            name="semester",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                to="timetable.semester",
                verbose_name="semester",
            ),
        ),
        migrations.AddField(
            model_name="discipline",
            name="semester",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                to="timetable.semester",
                verbose_name="semester",
            ),
        ),
        migrations.AddField(
            model_name="department",
            name="semester",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                to="timetable.semester",
                verbose_name="semester",
            ),
        ),
        migrations.CreateModel(
            name="DatedChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.CharField()),
                ("date", models.DateField()),
                ("cancelled", models.BooleanField(default=False)),
                ("new_date", models.DateField(blank=True, null=True)),
                ("slot", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("room", models.CharField(blank=True)),
                ("teachers", models.JSONField(blank=True, null=True)),
                ("note", models.CharField(blank=True)),
                ("lesson", models.CharField()),
                ("lapsed", models.CharField(blank=True)),
                ("updated", models.DateTimeField(auto_now=True)),
                (
                    "author",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="dated_changes",
                        to="timetable.semester",
                    ),
                ),
            ],
            options={
                "verbose_name": "change for one date",
                "verbose_name_plural": "changes for one date",
                "ordering": ["date", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Building",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                ("name", models.CharField(verbose_name="name")),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.semester",
                        verbose_name="semester",
                    ),
                ),
            ],
            options={
                "verbose_name": "building",
                "verbose_name_plural": "buildings",
                "ordering": ["position", "pk"],
                "abstract": False,
                "default_related_name": "buildings",
            },
        ),
        migrations.CreateModel(
            name="Room",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                ("name", models.CharField(verbose_name="name")),
                ("capacity", models.PositiveIntegerField(verbose_name="seats")),
                ("features", models.JSONField(blank=True, default=list, verbose_name="features")),
                (
                    "parallel",
                    models.PositiveIntegerField(
                        default=1,
                        help_text="More than 1 for a gym or a stadium.",
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="lessons at once",
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to="timetable.building",
                        verbose_name="building",
                    ),
                ),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.semester",
                        verbose_name="semester",
                    ),
                ),
            ],
            options={
                "verbose_name": "room",
                "verbose_name_plural": "rooms",
                "ordering": ["position", "pk"],
                "abstract": False,
                "default_related_name": "rooms",
            },
        ),
        migrations.CreateModel(
            name="LoadRoom",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                (
                    "row",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="allowed_rooms",
                        to="timetable.loadrow",
                    ),
                ),
                (
                    "room",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="allowed_for",
                        to="timetable.room",
                        verbose_name="room",
                    ),
                ),
            ],
            options={
                "verbose_name": "allowed room",
                "verbose_name_plural": "allowed rooms",
                "ordering": ["position", "pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Rule",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                ("kind", models.CharField(verbose_name="rule")),
                (
                    "scope",
                    models.CharField(
                        choices=[
                            ("everyone", "Everyone"),
                            ("faculty", "Faculty"),
                            ("department", "Department"),
                            ("group", "Group"),
                            ("teacher", "Teacher"),
                            ("discipline", "Discipline"),
                            ("load", "Load row"),
                        ],
                        default="everyone",
                        verbose_name="for",
                    ),
                ),
                ("value", models.CharField(blank=True, verbose_name="value")),
                ("weight", models.FloatField(blank=True, null=True, verbose_name="weight")),
                ("hard", models.BooleanField(default=False, verbose_name="hard")),
                (
                    "tag",
                    models.CharField(blank=True, verbose_name="only lessons of this kind or tag"),
                ),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rules",
                        to="timetable.semester",
                        verbose_name="semester",
                    ),
                ),
            ],
            options={
                "verbose_name": "rule",
                "verbose_name_plural": "rules",
                "ordering": ["position", "pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(default="solve")),
                ("options", models.JSONField(default=dict)),
                ("time_limit", models.FloatField()),
                ("seed", models.PositiveIntegerField(default=0)),
                ("language", models.CharField(default="en")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting"),
                            ("running", "Running"),
                            ("finished", "Finished"),
                            ("stopped", "Stopped"),
                            ("interrupted", "Interrupted"),
                            ("failed", "Failed"),
                        ],
                        default="queued",
                    ),
                ),
                ("stop_requested", models.BooleanField(default=False)),
                ("message", models.TextField(blank=True)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("started", models.DateTimeField(blank=True, null=True)),
                ("ended", models.DateTimeField(blank=True, null=True)),
                ("heartbeat", models.DateTimeField(default=django.utils.timezone.now)),
                ("stage", models.CharField(blank=True)),
                ("fraction", models.FloatField(default=0)),
                ("lessons", models.PositiveIntegerField(default=0)),
                ("placed", models.PositiveIntegerField(blank=True, null=True)),
                ("hard", models.PositiveIntegerField(blank=True, null=True)),
                ("cost", models.FloatField(blank=True, null=True)),
                ("trace", models.JSONField(default=list)),
                ("details", models.JSONField(default=dict)),
                ("report", models.JSONField(default=dict)),
                (
                    "author",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="runs",
                        to="timetable.semester",
                    ),
                ),
            ],
            options={
                "verbose_name": "run",
                "verbose_name_plural": "runs",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="RunPart",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("warm_starts", "Warm Starts"), ("search", "Search")]
                    ),
                ),
                ("number", models.PositiveSmallIntegerField()),
                ("terms", models.JSONField(default=list)),
                ("deadline", models.DateTimeField(blank=True, null=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting"),
                            ("running", "Running"),
                            ("finished", "Finished"),
                            ("stopped", "Stopped"),
                            ("interrupted", "Interrupted"),
                            ("failed", "Failed"),
                        ],
                        default="queued",
                    ),
                ),
                ("worker", models.CharField(blank=True)),
                ("heartbeat", models.DateTimeField(default=django.utils.timezone.now)),
                ("hard", models.PositiveIntegerField(blank=True, null=True)),
                ("cost", models.FloatField(blank=True, null=True)),
                ("details", models.JSONField(default=dict)),
                ("payload", models.TextField(blank=True)),
                (
                    "run",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="parts",
                        to="timetable.run",
                    ),
                ),
            ],
            options={
                "ordering": ["kind", "number"],
            },
        ),
        migrations.CreateModel(
            name="SheetLayout",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64)),
                ("department", models.CharField(blank=True)),
                ("mapping", models.JSONField()),
                ("updated", models.DateTimeField(auto_now=True)),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("digest", "department"), name="layout")
                ],
            },
        ),
        migrations.CreateModel(
            name="SheetUpload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField()),
                ("data", models.BinaryField()),
                ("sheet", models.PositiveSmallIntegerField(default=0)),
                ("mapping", models.JSONField(default=dict)),
                ("remembered", models.BooleanField(default=False)),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "author",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sheet_uploads",
                        to="timetable.semester",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Signatory",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                ("title", models.CharField(verbose_name="position")),
                ("name", models.CharField(blank=True, verbose_name="name")),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="signatories",
                        to="timetable.semester",
                    ),
                ),
            ],
            options={
                "verbose_name": "signature line",
                "verbose_name_plural": "signature lines",
                "ordering": ["position", "pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Snapshot",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64)),
                ("data", models.TextField()),
                ("taken", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="snapshots",
                        to="timetable.semester",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="run",
            name="snapshot",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.RESTRICT,
                related_name="runs",
                to="timetable.snapshot",
            ),
        ),
        migrations.CreateModel(
            name="Teacher",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                ("name", models.CharField(verbose_name="name")),
                (
                    "department",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        to="timetable.department",
                        verbose_name="department",
                    ),
                ),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.semester",
                        verbose_name="semester",
                    ),
                ),
            ],
            options={
                "verbose_name": "teacher",
                "verbose_name_plural": "teachers",
                "ordering": ["position", "pk"],
                "abstract": False,
                "default_related_name": "teachers",
            },
        ),
        migrations.CreateModel(
            name="RuleTarget",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                (
                    "department",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.department",
                    ),
                ),
                (
                    "discipline",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.discipline",
                    ),
                ),
                (
                    "faculty",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.faculty",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.group",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.loadrow",
                    ),
                ),
                (
                    "rule",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="targets",
                        to="timetable.rule",
                    ),
                ),
                (
                    "teacher",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.teacher",
                    ),
                ),
            ],
            options={
                "verbose_name": "place in a rule",
                "verbose_name_plural": "places in rules",
                "ordering": ["position", "pk"],
                "abstract": False,
                "default_related_name": "rule_targets",
            },
        ),
        migrations.CreateModel(
            name="LoadTeacher",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                (
                    "row",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="teaching",
                        to="timetable.loadrow",
                    ),
                ),
                (
                    "teacher",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="teaching",
                        to="timetable.teacher",
                        verbose_name="teacher",
                    ),
                ),
            ],
            options={
                "verbose_name": "teacher of a load row",
                "verbose_name_plural": "teachers of a load row",
                "ordering": ["position", "pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="BanRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("day", models.PositiveSmallIntegerField()),
                ("slot", models.PositiveSmallIntegerField()),
                ("reason", models.CharField(blank=True)),
                ("declined", models.BooleanField(default=False)),
                (
                    "teacher",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="ban_requests",
                        to="timetable.teacher",
                    ),
                ),
            ],
            options={
                "verbose_name": "request for a free period",
                "verbose_name_plural": "requests for free periods",
                "ordering": ["teacher_id", "day", "slot"],
            },
        ),
        migrations.CreateModel(
            name="Availability",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                (
                    "level",
                    models.CharField(
                        choices=[("no", "No"), ("avoid", "Avoid"), ("prefer", "Prefer")],
                        verbose_name="level",
                    ),
                ),
                (
                    "day",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="day"),
                ),
                (
                    "slot",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="slot"),
                ),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.group",
                        verbose_name="group",
                    ),
                ),
                (
                    "load",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.loadrow",
                        verbose_name="load row",
                    ),
                ),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.semester",
                        verbose_name="semester",
                    ),
                ),
                (
                    "room",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.room",
                        verbose_name="room",
                    ),
                ),
                (
                    "teacher",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="timetable.teacher",
                        verbose_name="teacher",
                    ),
                ),
            ],
            options={
                "verbose_name": "wish or ban",
                "verbose_name_plural": "wishes and bans",
                "ordering": ["position", "pk"],
                "abstract": False,
                "default_related_name": "availability",
            },
        ),
        migrations.CreateModel(
            name="Trip",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                (
                    "minutes",
                    models.PositiveIntegerField(
                        help_text="The same both ways.", verbose_name="minutes"
                    ),
                ),
                (
                    "destination",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="timetable.building",
                        verbose_name="to",
                    ),
                ),
                (
                    "origin",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="timetable.building",
                        verbose_name="from",
                    ),
                ),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="trips",
                        to="timetable.semester",
                        verbose_name="semester",
                    ),
                ),
            ],
            options={
                "verbose_name": "travel time",
                "verbose_name_plural": "travel times",
                "ordering": ["position", "pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Version",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(verbose_name="name")),
                ("proposal", models.BooleanField(default=False)),
                ("frozen", models.BooleanField(default=False)),
                ("created", models.DateTimeField(auto_now_add=True, verbose_name="created")),
                (
                    "updated",
                    models.DateTimeField(default=django.utils.timezone.now, verbose_name="updated"),
                ),
                ("revision", models.UUIDField(default=uuid.uuid4, editable=False)),
                (
                    "author",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="children",
                        to="timetable.version",
                    ),
                ),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="versions",
                        to="timetable.semester",
                    ),
                ),
                (
                    "snapshot",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="versions",
                        to="timetable.snapshot",
                    ),
                ),
            ],
            options={
                "verbose_name": "version",
                "verbose_name_plural": "versions",
                "ordering": ["-pk"],
            },
        ),
        migrations.AddField(
            model_name="run",
            name="result",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="made_by",
                to="timetable.version",
            ),
        ),
        migrations.AddField(
            model_name="run",
            name="start",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="runs_from",
                to="timetable.version",
            ),
        ),
        migrations.CreateModel(
            name="Release",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("name", models.CharField()),
                ("note", models.CharField(blank=True)),
                ("from_week", models.PositiveSmallIntegerField(default=1)),
                ("lessons_changed", models.PositiveIntegerField(default=0)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("token", models.UUIDField(default=uuid.uuid4, editable=False, unique=True)),
                ("data", models.TextField()),
                (
                    "author",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="releases",
                        to="timetable.semester",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="releases",
                        to="timetable.version",
                    ),
                ),
            ],
            options={
                "verbose_name": "release",
                "verbose_name_plural": "releases",
                "ordering": ["-number"],
            },
        ),
        migrations.CreateModel(
            name="Placement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("load", models.CharField()),
                ("number", models.PositiveSmallIntegerField()),
                ("day", models.PositiveSmallIntegerField()),
                ("slot", models.PositiveSmallIntegerField()),
                ("room", models.CharField(blank=True)),
                ("parity", models.CharField(default="all")),
                ("pinned", models.BooleanField(default=False)),
                (
                    "version",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="placements",
                        to="timetable.version",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Edit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("author_name", models.CharField()),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("move", "Edited"),
                            ("pin", "Pinned"),
                            ("unpin", "Unpinned"),
                            ("plan", "Accepted a proposal"),
                            ("undo", "Undid"),
                            ("redo", "Redid"),
                        ]
                    ),
                ),
                ("changes", models.JSONField()),
                ("sample", models.JSONField()),
                ("count", models.PositiveIntegerField()),
                ("delta", models.FloatField()),
                ("mended", models.JSONField(default=list)),
                ("undone", models.DateTimeField(blank=True, null=True)),
                (
                    "author",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "redoer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="edits",
                        to="timetable.version",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Publication",
            fields=[
                (
                    "semester",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        serialize=False,
                        to="timetable.semester",
                    ),
                ),
                (
                    "readers",
                    models.CharField(
                        choices=[
                            ("everyone", "Everyone, with no login"),
                            ("signed_in", "Only people who sign in"),
                            ("nobody", "Nobody: the timetable is withdrawn"),
                        ],
                        default="everyone",
                        verbose_name="who can see it",
                    ),
                ),
                ("revision", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("sequence", models.PositiveIntegerField(default=0)),
                ("updated", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "release",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="timetable.release",
                        to_field="token",
                    ),
                ),
            ],
            options={
                "verbose_name": "published timetable",
                "verbose_name_plural": "published timetables",
            },
        ),
        migrations.CreateModel(
            name="Period",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.IntegerField(default=2147483647, editable=False)),
                ("day", models.PositiveSmallIntegerField(verbose_name="day")),
                (
                    "slot",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="slot",
                    ),
                ),
                ("start", models.TimeField(blank=True, null=True, verbose_name="start")),
                ("end", models.TimeField(blank=True, null=True, verbose_name="end")),
                (
                    "semester",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="periods",
                        to="timetable.semester",
                    ),
                ),
            ],
            options={
                "verbose_name": "period",
                "verbose_name_plural": "periods",
                "ordering": ["position", "day", "slot"],
                "constraints": [
                    models.UniqueConstraint(fields=("semester", "day", "slot"), name="period")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="loadrow",
            constraint=models.UniqueConstraint(fields=("semester", "code"), name="load_code"),
        ),
        migrations.AddConstraint(
            model_name="holiday",
            constraint=models.UniqueConstraint(fields=("semester", "date"), name="holiday"),
        ),
        migrations.AddConstraint(
            model_name="group",
            constraint=models.UniqueConstraint(fields=("semester", "name"), name="group_name"),
        ),
        migrations.AddConstraint(
            model_name="faculty",
            constraint=models.UniqueConstraint(fields=("semester", "name"), name="faculty_name"),
        ),
        migrations.AddConstraint(
            model_name="discipline",
            constraint=models.UniqueConstraint(fields=("semester", "name"), name="discipline_name"),
        ),
        migrations.AddConstraint(
            model_name="department",
            constraint=models.UniqueConstraint(fields=("semester", "name"), name="department_name"),
        ),
        migrations.AddConstraint(
            model_name="datedchange",
            constraint=models.UniqueConstraint(
                fields=("semester", "uid", "date"), name="dated_change"
            ),
        ),
        migrations.AddConstraint(
            model_name="building",
            constraint=models.UniqueConstraint(fields=("semester", "name"), name="building_name"),
        ),
        migrations.AddConstraint(
            model_name="room",
            constraint=models.UniqueConstraint(fields=("semester", "name"), name="room_name"),
        ),
        migrations.AddConstraint(
            model_name="runpart",
            constraint=models.UniqueConstraint(fields=("run", "kind", "number"), name="run_part"),
        ),
        migrations.AddConstraint(
            model_name="snapshot",
            constraint=models.UniqueConstraint(fields=("semester", "digest"), name="snapshot"),
        ),
        migrations.AddConstraint(
            model_name="teacher",
            constraint=models.UniqueConstraint(fields=("semester", "name"), name="teacher_name"),
        ),
        migrations.AddConstraint(
            model_name="banrequest",
            constraint=models.UniqueConstraint(
                fields=("teacher", "day", "slot"), name="ban_request"
            ),
        ),
        migrations.AddConstraint(
            model_name="availability",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("group__isnull", True),
                        ("load__isnull", True),
                        ("room__isnull", True),
                        ("teacher__isnull", False),
                    ),
                    models.Q(
                        ("group__isnull", False),
                        ("load__isnull", True),
                        ("room__isnull", True),
                        ("teacher__isnull", True),
                    ),
                    models.Q(
                        ("group__isnull", True),
                        ("load__isnull", True),
                        ("room__isnull", False),
                        ("teacher__isnull", True),
                    ),
                    models.Q(
                        ("group__isnull", True),
                        ("load__isnull", False),
                        ("room__isnull", True),
                        ("teacher__isnull", True),
                    ),
                    _connector="OR",
                ),
                name="availability_has_one_target",
            ),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["queued", "running"])),
                fields=("semester", "kind"),
                name="one_active_run",
            ),
        ),
        migrations.AddConstraint(
            model_name="release",
            constraint=models.UniqueConstraint(fields=("semester", "number"), name="release"),
        ),
        migrations.AddConstraint(
            model_name="placement",
            constraint=models.UniqueConstraint(
                fields=("version", "load", "number"), name="placed_once"
            ),
        ),
    ]
