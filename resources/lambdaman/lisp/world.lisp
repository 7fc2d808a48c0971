;;; The world as Lambda-Man's program receives it.

(define-enum up right down left)
(define directions '(0 1 2 3))

;; What a square of the map holds.
(define-enum wall empty pill power-pill fruit-spot man-start ghost-start)

;; A ghost's vitality.
(define-enum standard frightened invisible)

;; The map is a list of rows, and a position is (x . y). The world's fruit and
;; Lambda-Man's vitality count the ticks that fruit and fright have left.
(define-record world map man ghosts fruit)
(define-record man vitality position direction lives score)
(define-record ghost vitality position direction)

(define (opposite direction)
  (if (< direction down) (+ direction 2) (- direction 2)))

;; The position one square away.
(define (neighbour (x . y) direction)
  (case direction
    ((up) (cons x (- y 1)))
    ((right) (cons (+ x 1) y))
    ((down) (cons x (+ y 1)))
    (else (cons (- x 1) y))))

(define (same-position? a b)
  (and (= (car a) (car b)) (= (cdr a) (cdr b))))

;; The number of moves between two positions, were there no walls.
(define (manhattan a b)
  (+ (abs (- (car a) (car b))) (abs (- (cdr a) (cdr b)))))

;; What a square holds now; outside the map, a wall. This walks the lists, so
;; for many look-ups make a grid with rows->grid.
(define (world-at world (x . y))
  (let ((rows (drop (world-map world) y)))
    (if (or (< x 0) (< y 0) (null? rows))
        wall
        (let ((squares (drop (car rows) x)))
          (if (null? squares) wall (car squares))))))
