package workflow

import "platen/workflow/internal/combined"

// Combined returns the use cases that make several changes in one transaction, such as withdrawing an item and saving it.
func (s *Service) Combined() *combined.Service { return s.combined }
