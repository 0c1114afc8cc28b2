"""The International Temperature Scale of 1990 for platinum resistance thermometers, 13.8033 K to 961.78 °C."""
