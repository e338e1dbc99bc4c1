from django.urls import path

from scheduler.views import classes, customers, executives, standing_week

urlpatterns = [
    path("classes/", classes.classes, name="classes"),
    path("customers/", customers.table, name="customers"),
    path("customers/bulk/", customers.bulk, name="customer_bulk"),
    path("customers/<int:customer_id>/", customers.edit, name="customer_edit"),
    path("customers/<int:customer_id>/row/", customers.row, name="customer_row"),
    path("customers/<int:customer_id>/delete/", customers.delete, name="customer_delete"),
    path("executives/", executives.table, name="executives"),
    path("executives/new/", executives.edit, name="executive_new"),
    path("executives/<int:executive_id>/", executives.edit, name="executive_edit"),
    path("executives/<int:executive_id>/delete/", executives.delete, name="executive_delete"),
    path("executives/<int:executive_id>/leave/", executives.add_leave, name="leave_add"),
    path("executives/<int:executive_id>/week/", standing_week.show, name="standing_week"),
    path("executives/<int:executive_id>/week/move/", standing_week.move, name="standing_week_move"),
    path("executives/<int:executive_id>/week/adopt/", standing_week.adopt, name="standing_week_adopt"),
    path("leave/<int:leave_id>/remove/", executives.remove_leave, name="leave_remove"),
]
