package xmltree

// Find returns the elements of a name at any depth below e, in document order.
func (e *Element) Find(name string) (found []*Element) {
	e.eachChild(func(child *Element) {
		if child.Name == name {
			found = append(found, child)
		}
		found = append(found, child.Find(name)...)
	})

	return found
}

// Texts returns the text of each element that Find finds.
func (e *Element) Texts(name string) (texts []string) {
	for _, found := range e.Find(name) {
		texts = append(texts, found.Text)
	}

	return texts
}
