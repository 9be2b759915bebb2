"""Mail in each form that it is saved in. `mime`, `outlook` and `winmail` give a `Mail` to `whole_mail`."""
