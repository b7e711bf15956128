package catalog

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	lru "github.com/hashicorp/golang-lru/v2"
	"gorm.io/gorm"
)

const (
	// maxQueryWords bounds the work of one search.
	maxQueryWords = 32

	// fewMatches is how many are quicker listed than counted.
	fewMatches = 1000

	// mostRecounted and mostCandidates are how many items are quicker read than looked up in the index of words.
	mostRecounted  = 5000
	mostCandidates = 1000

	searchesCached = 24
)

// queryWords returns the words that must each start a word of an item. They hold only letters and digits, so none is syntax.
func queryWords(typed string) []string {
	words := searchWords(typed)

	return slices.Compact(slices.Sorted(slices.Values(words[:min(len(words), maxQueryWords)])))
}

// wordTally is how many items of one version of a class have some words.
type wordTally struct {
	class          *class // for its address: two classes may have had one slot
	version, items int64
}

// wordCache remembers the tallies, by the slot of their class, of the last searches that found much. A tally
// is used only for the version of the class that it was made of, so it is never out of date.
type wordCache struct {
	once     sync.Once
	searches *lru.Cache[string, []wordTally] // never changed once they are here
}

// entries makes the cache on first use, so that the zero wordCache works.
func (c *wordCache) entries() *lru.Cache[string, []wordTally] {
	c.once.Do(func() {
		c.searches, _ = lru.New[string, []wordTally](searchesCached) // fails only for a size below one
	})

	return c.searches
}

func (c *wordCache) get(words []string) []wordTally {
	tallies, _ := c.entries().Peek(strings.Join(words, " "))

	return tallies
}

func (c *wordCache) put(words []string, tallies []wordTally) {
	c.entries().Add(strings.Join(words, " "), tallies)
}

// takeWithWords finds the items of the chosen classes that have some words.
// They are counted; few are then listed, and of many only the page is looked for.
func (f *Found) takeWithWords(words []string) error {
	if len(words) == 0 {
		return nil
	}

	if f.tx.writing || f.someOnlyOwn() {
		return f.takeListed(words)
	}

	many, err := f.count(words)
	if err != nil {
		return err
	}

	if many {
		filled, err := f.fillPage(words)
		if err != nil || filled {
			return err
		}
	}

	return f.takeListed(words)
}

// takeListed starts afresh, from a list of every item that has the words.
func (f *Found) takeListed(words []string) (err error) {
	var own entries

	if f.someOnlyOwn() {
		own, err = f.tx.entriesDeliveredBy(f.query.Reach.Deliverer)
		if err != nil {
			return err
		}
	}

	isOwn := map[string]bool{}
	for _, itemID := range own.all() {
		isOwn[itemID] = true
	}

	for i := range f.classes {
		f.classes[i].found = 0
	}

	all, err := f.tx.entriesWithWords(words)
	if err != nil {
		return fmt.Errorf("listing the items with the words: %w", err)
	}

	f.take(all, func(c *foundClass, itemID string) bool { return !c.onlyOwn || isOwn[itemID] })

	return nil
}

// count gives each class its tally, and makes those that are not known of its present version.
// It reports whether the items with the words, in any class, may be many.
func (f *Found) count(words []string) (many bool, _ error) {
	var (
		stale []*foundClass
		ids   []string
		items int64
	)

	known := f.tx.tallies.get(words)
	slots := len(known)

	for i := range f.classes {
		c := &f.classes[i]

		if c.slot < len(known) && known[c.slot].class == c.class && known[c.slot].version == c.version {
			c.found = known[c.slot].items
		} else {
			stale = append(stale, c)
			ids = append(ids, c.id)
			items += c.items
			slots = max(slots, c.slot+1)
		}
	}

	if len(stale) == 0 {
		f.tx.tallies.put(words, known)

		return true, nil
	}

	counts, many, err := f.tx.countWithWords(words, ids, items)
	if err != nil || !many {
		return false, err
	}

	next := make([]wordTally, slots)
	copy(next, known)

	for _, c := range stale {
		c.found = counts[c.id]
		next[c.slot] = wordTally{class: c.class, version: c.version, items: c.found}
	}

	f.tx.tallies.put(words, next)

	return true, nil
}

// fillPage reads the first items of the classes in which something was found, and reports whether the page is among them.
func (f *Found) fillPage(words []string) (bool, error) {
	var items, found int64

	classes := make([]string, 0, len(f.classes))

	for _, c := range f.classes {
		if c.found > 0 {
			classes = append(classes, c.id)
			items += c.items
			found += c.found
		}
	}

	if found == 0 || f.first.limit == 0 {
		return true, nil
	}

	// Twice as many as should be enough.
	limit := int(min(items+1, 2*int64(f.first.limit+10)*items/found))
	if limit > mostCandidates {
		return false, nil
	}

	candidates, err := f.firstOf(classes, limit)
	if err != nil {
		return false, err
	}

	var ids []string

	for some := range slices.Chunk(candidates, idsAtOnce) {
		if len(ids) > f.first.limit {
			break
		}

		var more []string
		if err := f.tx.containingWords(words).Where("item_id IN ?", some).Pluck("item_id", &more).Error; err != nil {
			return false, fmt.Errorf("looking for the words in the first items: %w", err)
		}

		ids = append(ids, more...)
	}

	if len(ids) <= f.first.limit && len(candidates) == limit {
		return false, nil
	}

	for _, id := range ids {
		f.first.offer(id)
	}

	return true, nil
}

// containingWords selects the items that have some words by reading theirs. LIKE would differ between the two databases.
func (tx *Tx) containingWords(words []string) *gorm.DB {
	query := tx.db.Model(&indexRow{})
	find := "instr"
	if tx.isPostgres() {
		find = "strpos"
	}

	for _, word := range words {
		query = query.Where(find+"(' ' || words, ?) > 0", " "+word)
	}

	return query
}

// matching selects them from the index of words. A row has the columns class and item_id.
func (tx *Tx) matching(words []string) (*gorm.DB, error) {
	if tx.isPostgres() {
		const condition = "array_to_tsvector(array_remove(string_to_array(words, ' '), '')) @@ CAST(CAST(? AS text) AS tsquery)"

		return tx.db.Model(&indexRow{}).Where(condition, "'"+strings.Join(words, "':* & '")+"':*"), nil
	}

	phrases := make([]string, len(words))

	for i, word := range words {
		phrase, err := tx.phraseFor(word)
		if err != nil {
			return nil, fmt.Errorf("looking up a word in the index: %w", err)
		}

		phrases[i] = phrase
	}

	return tx.db.Table("item_words CROSS JOIN item_words_entries ON number = item_words.rowid").
		Where("item_words MATCH ?", strings.Join(phrases, " AND ")), nil
}

// phraseFor names the words that start with one, if they are few. SQLite reads whole words five times as fast as a prefix.
func (tx *Tx) phraseFor(start string) (string, error) {
	const (
		longestIndexed, mostNamed = 2, 12

		starting = `WITH RECURSIVE found (word) AS (
			SELECT (SELECT term FROM item_words_terms WHERE term >= @start LIMIT 1)
			UNION ALL SELECT (SELECT term FROM item_words_terms WHERE term >= word || '0' LIMIT 1) FROM found WHERE instr(word, @start) = 1 LIMIT @most
		) SELECT word FROM found WHERE instr(word, @start) = 1`
	)

	var (
		words []string
		err   error
	)

	if utf8.RuneCountInString(start) > longestIndexed {
		err = tx.db.Raw(starting, map[string]any{"start": start, "most": mostNamed + 1}).Scan(&words).Error
	}

	if len(words) == 0 || len(words) > mostNamed {
		return `"` + start + `"*`, err
	}

	return `("` + strings.Join(words, `" OR "`) + `")`, err
}

// entriesWithWords lists the items that have some words.
func (tx *Tx) entriesWithWords(words []string) (entries, error) {
	query, err := tx.matching(words)
	if err != nil {
		return "", err
	}

	return joined(query, "class || item_id")
}

// countWithWords counts, by class, the items that have some words. Only some classes
// matter, which have so many items in all. many is false if all classes together have few.
func (tx *Tx) countWithWords(words, classes []string, items int64) (counts map[string]int64, many bool, err error) {
	counts = map[string]int64{}

	add := func(query *gorm.DB) (int, error) {
		var listed string

		// To group the rows, SQLite would sort them.
		err := query.Select("COALESCE(string_agg(class, ''), '')").Scan(&listed).Error
		for rest := listed; len(rest) >= classIDLength; rest = rest[classIDLength:] {
			counts[rest[:classIDLength]]++
		}

		return len(listed) / classIDLength, err
	}

	if items <= mostRecounted {
		for some := range slices.Chunk(classes, idsAtOnce) {
			if _, err := add(tx.containingWords(words).Where("class IN ?", some)); err != nil {
				return nil, false, fmt.Errorf("counting the items with the words: %w", err)
			}
		}

		return counts, true, nil
	}

	query, err := tx.matching(words)
	if err != nil {
		return nil, false, err
	}

	found, err := add(query)

	return counts, found > fewMatches, err
}
