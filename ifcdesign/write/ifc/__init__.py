"""What goes into the checked IFC beside the results, and how it is known again and taken out."""
