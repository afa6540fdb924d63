# Selection: five (s,S) inventory policies
inventory:
  _target_: processes.selection.Inventory
  common_random_numbers: false
