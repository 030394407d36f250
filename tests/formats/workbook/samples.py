"""A small semester as a scheduler would type it, and ways to save it."""

import csv
import io

import openpyxl

SHEETS = {
    "Settings": """setting,value
name,Осень
weeks,16
first day,2025-09-03
""",
    "Periods": """day,slot,start,end
Mon,1,09:00,10:30
Mon,2,10:40,12:10
Mon,3,13:00,14:30
Tue,1,09:00,10:30
Tue,2,10:40,12:10
""",
    "Rooms": """room,building,capacity,features,parallel
101,Главный,60,projector; board,1
12а,Новый,15,computers; board,
Спортзал,Новый,100,,2
""",
    "Travel": """from,to,minutes
Главный,Новый,10
""",
    "Groups": """group,size,subgroups,faculty,year
ИВТ-11,24,2; language:3,ФИТ,1
ИВТ-12,22,,ФИТ,1
""",
    "Teachers": """teacher,department
"Иванов, И.",Математика
Петрова А.,
""",
    "Load": """id,discipline,kind,groups,teachers,per week,hours,length,weeks,needs,rooms
A,Алгебра,lecture,ИВТ-11; ИВТ-12,"Иванов, И.",1.5,,,,projector,101
B,Программирование,lab,ИВТ-11/2,Петрова А.,,32,2,1-8,computers,
C,Английский,practice,ИВТ-11/language:3,,0.5,,,"3,7,11",,none
""",
    "Availability": """for,name,day,slot,level
teacher,Петрова А.,Tue,,no
room,101,,3,avoid
""",
    "Rules": """rule,for,name,value,weight
student_max_daily,group,ИВТ-11,3,hard
evening,,,18:00,2.5
""",
    "Lessons": """load,weeks,day,slot,room,pinned
A,all,Mon,1,101,yes
A,even,Tue,1,101,
B,all,Mon,2,12а,
""",
}


def grids(**changes):
    """Each sheet as rows of text. A change of None leaves its sheet out."""
    sheets = {**SHEETS, **changes}
    return {name: list(csv.reader(io.StringIO(text))) for name, text in sheets.items() if text}


def edited(sheet, old, new):
    assert old in SHEETS[sheet]
    return {sheet: SHEETS[sheet].replace(old, new)}


def save_folder(folder, sheets, encoding="utf-8", delimiter=","):
    folder.mkdir()
    for name, rows in sheets.items():
        with (folder / f"{name}.csv").open("w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=delimiter).writerows(rows)
    return folder


def save_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(path)
    return path
